# Compiler and linker settings for every target.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Werror -Wno-missing-field-initializers)

# Most of the time goes into the libraries' headers, so each folder's sources are compiled as one file.
# File-local names must therefore differ within a folder.
option(CMAKE_UNITY_BUILD "Compile each target's sources together" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# GCC 12 sees an overlap in harmless std::string concatenation (its bug 105651), and takes the joined
# sources for headers. clang-tidy, which reads the lint build's commands, knows neither flag.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT REJIG_FOR_LINT)
  add_compile_options(-Wno-restrict -Wno-subobject-linkage)
endif()

set(REJIG_SANITIZE "" CACHE STRING "What to pass to -fsanitize=")
if(REJIG_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG -gline-tables-only -fno-sanitize-recover=all -Wno-deprecated-declarations")
  add_compile_options(-fsanitize=${REJIG_SANITIZE})
  add_link_options(-fsanitize=${REJIG_SANITIZE})
  add_library(rejig_sanitizer_support OBJECT tests/sanitizers/defaults.cc)
  if(REJIG_SANITIZE STREQUAL thread)
    target_sources(rejig_sanitizer_support PRIVATE tests/sanitizers/lock_notes.cc)
  endif()
  link_libraries($<BUILD_INTERFACE:$<TARGET_OBJECTS:rejig_sanitizer_support>> -rdynamic)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  # Relative paths let checkouts share the objects of the generated code.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_DEPEND=1 ${CCACHE})
endif()

find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
add_link_options(LINKER:--as-needed)
