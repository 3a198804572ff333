rejig_library(rejig_grpc_door rejig_api rejig_model gRPC::grpc++ gRPC::grpc++_reflection absl::synchronization)
