rejig_library(rejig_api rejig_service_proto absl::status absl::statusor)
add_subdirectory(handlers)
