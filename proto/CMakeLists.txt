set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})

function(rejig_proto_library name)
  foreach(proto IN LISTS ARGN)
    cmake_path(GET proto STEM stem)
    set(stem ${generated}/rejig/v1/${stem})
    add_custom_command(
      OUTPUT ${stem}.pb.cc ${stem}.pb.h
      COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} --cpp_out ${generated} ${proto}
      DEPENDS ${proto})
    list(APPEND sources ${stem}.pb.cc)
  endforeach()
  add_custom_target(${name}_sources DEPENDS ${sources})
  add_dependencies(generated_sources ${name}_sources)
  add_library(${name} STATIC ${sources})
  add_dependencies(${name} ${name}_sources)
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(${name} PRIVATE -O1 -w)
  target_include_directories(${name} SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
  target_link_libraries(${name} PUBLIC protobuf::libprotobuf)
endfunction()

# The engine knows the model and the plan, and nothing of the service.
set(model_protos fault product plan)
list(TRANSFORM model_protos REPLACE .+ ${CMAKE_CURRENT_SOURCE_DIR}/rejig/v1/\\0.proto)
rejig_proto_library(rejig_model_proto ${model_protos})
