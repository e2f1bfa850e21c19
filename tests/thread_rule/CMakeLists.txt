batten_script_test(default_threads_method test_default_threads.py)

if(NOT BATTEN_OPENMP OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  return()
endif()
find_package(OpenMP REQUIRED COMPONENTS C)
batten_unit_tests(thread_rule OpenMP::OpenMP_C)
target_include_directories(test_thread_rule PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_options(test_thread_rule PRIVATE LINKER:--wrap=open) # for mock files in /proc and /sys
