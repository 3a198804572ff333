find_package(PkgConfig REQUIRED)
pkg_check_modules(mosquitto REQUIRED IMPORTED_TARGET GLOBAL libmosquitto)
rejig_library(rejig_mqtt_door rejig_api rejig_floor rejig_formats spdlog::spdlog)
target_link_libraries(rejig_mqtt_door PRIVATE PkgConfig::mosquitto)
