rejig_library(rejig_search rejig_instance absl::synchronization Threads::Threads)
target_compile_options(rejig_search PRIVATE -O3)
