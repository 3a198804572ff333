rejig_library(rejig_base rejig_model_proto absl::btree absl::flat_hash_map absl::flat_hash_set absl::status
              absl::statusor absl::str_format absl::strings absl::time)
