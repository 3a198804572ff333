rejig_library(rejig_test_main GTest::gmock)
