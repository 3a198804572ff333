find_package(Boost 1.81 CONFIG REQUIRED)
rejig_library(rejig_grpc_door rejig_api rejig_model gRPC::grpc++ gRPC::grpc++_reflection)
target_link_libraries(rejig_grpc_door PRIVATE Boost::headers)
