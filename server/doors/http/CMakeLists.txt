find_package(Boost 1.81 CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
rejig_library(rejig_http_door rejig_api rejig_formats absl::synchronization)
target_link_libraries(rejig_http_door PRIVATE Boost::headers OpenSSL::SSL nlohmann_json::nlohmann_json)
# The time of a request goes elsewhere, and optimising Beast further takes long.
set_source_files_properties(server.cc PROPERTIES COMPILE_OPTIONS -O1)
