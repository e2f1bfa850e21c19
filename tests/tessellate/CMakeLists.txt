batten_unit_tests(tessellate)
target_include_directories(test_tessellate PRIVATE ${PROJECT_SOURCE_DIR}/src
                                                   ${PROJECT_SOURCE_DIR}/kernels)
if(BATTEN_TOOLS)
  batten_script_test(command_prove test_prove.py $<TARGET_FILE:batten_cli>)
endif()
