rejig_library(rejig_search rejig_model absl::synchronization Threads::Threads)
target_compile_options(rejig_search PRIVATE -O3)
