rejig_program(rejig rejig_cli)

# Adds the commands in a folder to the program. Arguments after the name are the libraries that
# they use. Nothing refers to a command, so a static library would lose it.
function(rejig_commands name)
  rejig_sources(sources)
  add_library(${name} OBJECT ${sources})
  target_link_libraries(${name} PUBLIC rejig_cli ${ARGN})
  target_link_libraries(rejig PRIVATE ${name})
endfunction()

rejig_add_subdirectories()
