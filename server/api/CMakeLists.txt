find_package(OpenSSL REQUIRED)
rejig_library(rejig_api rejig_service_proto absl::status absl::statusor OpenSSL::Crypto)
rejig_add_subdirectories()
