rejig_test(formats_test rejig_formats)
rejig_add_subdirectories()
