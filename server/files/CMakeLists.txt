find_package(OpenSSL REQUIRED)
rejig_library(rejig_files rejig_model OpenSSL::Crypto)
