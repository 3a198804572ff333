find_package(OpenSSL REQUIRED)
rejig_library(rejig_api rejig_service_proto rejig_formats absl::status absl::statusor OpenSSL::Crypto)
rejig_add_subdirectories()
