# Not rejig_search: the published methods get no help from Rejig's own.
rejig_library(rejig_methods rejig_instance absl::synchronization Threads::Threads)
target_compile_options(rejig_methods PRIVATE -O3)
