rejig_add_subdirectories()
rejig_test(step_test rejig_step rejig_step_solids)
