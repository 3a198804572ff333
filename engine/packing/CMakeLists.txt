rejig_library(rejig_packing rejig_base Threads::Threads)
target_compile_options(rejig_packing PRIVATE -O3)
