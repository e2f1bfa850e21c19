if(TARGET render_loop)
  batten_script_test(render_loop test_render_loop.py $<TARGET_FILE:render_loop>)
endif()
