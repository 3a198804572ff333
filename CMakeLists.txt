cmake_minimum_required(VERSION 3.25)
project(Rejig VERSION 2.0.0 LANGUAGES C CXX)

include(cmake/toolchain.cmake)
include(cmake/targets.cmake)

find_package(Threads REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

option(REJIG_BUILD_TESTS "Build the tests and benchmarks" ON)
enable_testing()

add_subdirectory(proto)
add_subdirectory(engine)
add_subdirectory(server)
add_subdirectory(clients)
add_subdirectory(deploy)

if(REJIG_BUILD_TESTS)
  find_package(GTest CONFIG REQUIRED)
  include(GoogleTest)
  add_subdirectory(tests)
endif()
