rejig_library(rejig_e2e_harness rejig_formats absl::synchronization GTest::gtest)
target_compile_options(rejig_e2e_harness PRIVATE -O0)
target_compile_definitions(rejig_e2e_harness PRIVATE REJIG_PROGRAMS="${PROJECT_BINARY_DIR}/bin")
