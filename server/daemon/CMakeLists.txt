find_package(CLI11 CONFIG REQUIRED)
rejig_program(rejigd rejig_handlers rejig_grpc_door CLI11::CLI11)
target_compile_definitions(rejigd PRIVATE REJIG_VERSION="${PROJECT_VERSION}")
# Parsing a command line is not worth optimising, and CLI11 takes long to.
set_source_files_properties(settings.cc PROPERTIES COMPILE_OPTIONS -O0)
