find_package(ICU REQUIRED COMPONENTS uc)
rejig_library(rejig_cli rejig_model ICU::uc absl::cord absl::synchronization)
target_compile_definitions(rejig_cli PRIVATE REJIG_VERSION="${PROJECT_VERSION}")
# The parser runs once, and optimising its headers takes long.
set_source_files_properties(parse.cc PROPERTIES COMPILE_OPTIONS -O0)
