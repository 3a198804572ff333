find_package(SQLite3 REQUIRED)
find_package(PostgreSQL REQUIRED)
rejig_library(rejig_store rejig_floor)
target_link_libraries(rejig_store PRIVATE SQLite::SQLite3 PostgreSQL::PostgreSQL)
