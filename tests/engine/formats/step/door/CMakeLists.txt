rejig_executable(make_door rejig_step_solids)
target_compile_options(make_door PRIVATE -O0)
