# Free of Criterion and of OpenMP's own threads, so that ci/threads can run it under ThreadSanitizer.
find_package(Threads REQUIRED)
add_executable(shared_objects shared_objects.c)
target_include_directories(shared_objects PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(shared_objects PRIVATE batten::batten_static Threads::Threads)
add_test(NAME shared_objects COMMAND shared_objects)
