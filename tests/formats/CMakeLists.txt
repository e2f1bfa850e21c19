if(BATTEN_TOOLS)
  batten_unit_tests(formats batten::batten_io_static)
  target_compile_definitions(test_formats PRIVATE _XOPEN_SOURCE=700 _DEFAULT_SOURCE)
endif()
