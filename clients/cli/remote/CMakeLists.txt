rejig_commands(rejig_remote_commands rejig_cli_files rejig_cli_view rejig_client rejig_formats rejig_floor
               rejig_planner rejig_simulation absl::random_random)
