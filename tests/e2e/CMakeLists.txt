rejig_add_subdirectories()
rejig_test(e2e_test rejig_e2e_harness)
