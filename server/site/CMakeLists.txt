find_package(prometheus-cpp CONFIG REQUIRED)
rejig_library(rejig_site rejig_access rejig_handlers prometheus-cpp::core)
