# The only library that uses Open CASCADE. Link it to nothing but rejig-step and its tests.
find_package(OpenCASCADE CONFIG REQUIRED GLOBAL)

rejig_library(rejig_step rejig_formats absl::inlined_vector TKMesh TKRWMesh TKXDESTEP)
target_include_directories(rejig_step SYSTEM PUBLIC ${OpenCASCADE_INCLUDE_DIR})
