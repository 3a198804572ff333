rejig_library(rejig_replan rejig_clock rejig_files rejig_floor rejig_store rejig_planner absl::synchronization spdlog::spdlog)
