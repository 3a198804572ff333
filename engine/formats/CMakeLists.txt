find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json CONFIG REQUIRED)

rejig_library(rejig_formats rejig_model)
target_link_libraries(rejig_formats PRIVATE ICU::uc nlohmann_json::nlohmann_json)
rejig_add_subdirectories()
