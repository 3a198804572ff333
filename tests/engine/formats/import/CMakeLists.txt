find_package(ICU REQUIRED COMPONENTS uc)
rejig_test(import_test rejig_export rejig_generate rejig_import PkgConfig::spreadsheet_libraries ICU::uc)
