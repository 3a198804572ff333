# A program of its own, so that neither rejig nor rejigd loads Open CASCADE.
rejig_program(rejig-step rejig_step rejig_cli rejig_files)
