find_package(SQLite3 REQUIRED)
rejig_library(rejig_store rejig_floor SQLite::SQLite3)
