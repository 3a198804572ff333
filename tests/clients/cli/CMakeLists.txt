rejig_test(cli_test rejig_cli)
