# Runs rejig-step. Open CASCADE itself stays out of the daemon.
rejig_library(rejig_cad rejig_api rejig_clock rejig_formats)
