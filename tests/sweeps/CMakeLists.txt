batten_unit_tests(sweeps)
target_include_directories(test_sweeps PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/kernels)
