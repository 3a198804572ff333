# Each folder is one target, made of all the sources in it. Arguments after the name are the
# libraries that it uses.

# What `./run build` builds.
add_custom_target(programs)
# What must exist before clang-tidy can parse the sources.
add_custom_target(generated_sources)

function(rejig_sources out)
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  set(${out} ${sources} PARENT_SCOPE)
endfunction()

function(rejig_library name)
  rejig_sources(sources)
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

function(rejig_executable name)
  rejig_sources(sources)
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

# A program that users run, left in build/bin.
function(rejig_program name)
  rejig_executable(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_dependencies(programs ${name})
  set_property(GLOBAL APPEND PROPERTY rejig_programs ${name})
endfunction()

# Tests run from the top of the checkout, so that they find examples/.
function(rejig_test name)
  rejig_executable(${name} ${ARGN} rejig_test_main)
  # Optimising test code takes longer than running it.
  target_compile_options(${name} PRIVATE -O0)
  gtest_discover_tests(${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

function(rejig_add_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()
