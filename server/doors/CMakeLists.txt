rejig_add_subdirectories()
