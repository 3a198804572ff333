rejig_library(rejig_client rejig_service_proto rejig_model gRPC::grpc++)
