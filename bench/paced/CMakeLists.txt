add_executable(batten_paced paced.c workloads.c)
target_include_directories(batten_paced PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(batten_paced PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
target_link_libraries(batten_paced PRIVATE batten::batten_static m)
