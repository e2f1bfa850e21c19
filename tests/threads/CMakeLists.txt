# Free of Criterion and of OpenMP's own threads, so that ci/threads can run it under ThreadSanitizer.
find_package(Threads REQUIRED)
add_executable(shared_objects shared_objects.c)
target_include_directories(shared_objects PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(shared_objects PRIVATE batten::batten_static Threads::Threads)
add_test(NAME shared_objects COMMAND shared_objects)

# A program that takes the name of one case. Exit status 77 reports a skip.
function(batten_thread_cases program)
  foreach(case ${ARGN})
    add_test(NAME ${program}_${case} COMMAND ${program} ${case})
    set_tests_properties(${program}_${case} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 120)
  endforeach()
  target_include_directories(${program} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
endfunction()

add_executable(job_system job_system.c)
target_link_libraries(job_system PRIVATE batten::batten_static Threads::Threads m)
batten_thread_cases(job_system calls limits nesting host_state refusals)

if(BATTEN_TOOLS) # on the shared libraries, where the setting must get from one to the other
  add_executable(job_system_files job_system_files.c)
  target_link_libraries(job_system_files PRIVATE batten::batten_io_shared Threads::Threads)
  target_compile_definitions(job_system_files PRIVATE
    MODELS="${PROJECT_SOURCE_DIR}/examples/models")
  batten_thread_cases(job_system_files step iges)
endif()

if(NOT BATTEN_OPENMP)
  return()
endif()
find_package(OpenMP REQUIRED COMPONENTS C)

add_executable(openmp_host openmp_host.c)
target_link_libraries(openmp_host PRIVATE batten::batten_static OpenMP::OpenMP_C m)
batten_thread_cases(openmp_host fork fork_after_own_region fork_before_threads rounding subnormals
  warm_frames thread_limit paced_frames)

add_library(plug_in MODULE plug_in.c)
target_link_libraries(plug_in PRIVATE batten::batten_static)
add_library(plug_in_on_shared MODULE plug_in.c)
target_link_libraries(plug_in_on_shared PRIVATE batten::batten_shared)
add_executable(unload unload.c)
target_link_libraries(unload PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(unload plug_in plug_in_on_shared)
add_test(NAME unload_static COMMAND unload $<TARGET_FILE:plug_in>)
add_test(NAME unload_shared COMMAND unload $<TARGET_FILE:plug_in_on_shared>)
