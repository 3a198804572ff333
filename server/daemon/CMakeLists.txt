find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
add_subdirectory(config)
rejig_program(rejigd rejig_config rejig_site rejig_grpc_door rejig_http_door rejig_mqtt_door rejig_pages CLI11::CLI11
              nlohmann_json::nlohmann_json)
target_compile_definitions(rejigd PRIVATE REJIG_VERSION="${PROJECT_VERSION}")
# What runs once is not worth optimising, and CLI11 takes long to.
target_compile_options(rejigd PRIVATE -O0)
