if(BATTEN_TOOLS)
  add_executable(describe_drawing describe.c)
  target_include_directories(describe_drawing PRIVATE ${PROJECT_SOURCE_DIR}/src
    ${PROJECT_SOURCE_DIR}/kernels)
  target_link_libraries(describe_drawing PRIVATE batten::batten_io_static)
  batten_script_test(dxf_against_ezdxf test_ezdxf.py $<TARGET_FILE:describe_drawing>)
  batten_script_test(svg_against_chromium test_chromium.py $<TARGET_FILE:describe_drawing>)
  batten_script_test(svg_pages_and_sheets test_svg.py $<TARGET_FILE:describe_drawing>)
endif()
