rejig_library(rejig_step_solids rejig_step TKBO TKFillet TKPrim)
