if(BATTEN_TOOLS)
  batten_unit_tests(io batten::batten_io_static)
  target_include_directories(test_io PRIVATE ${PROJECT_SOURCE_DIR}/src)
endif()
