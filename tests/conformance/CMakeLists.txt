# Free of Criterion, so that it cross-compiles.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(conformance ${sources})
target_include_directories(conformance PRIVATE
  ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/kernels)
target_compile_options(conformance PRIVATE -ffp-contract=off)
target_link_libraries(conformance PRIVATE batten::batten_static m)

add_test(NAME conformance COMMAND conformance)
add_test(NAME conformance_catches_broken_kernels COMMAND conformance --sabotage)
set_tests_properties(conformance_catches_broken_kernels PROPERTIES SKIP_RETURN_CODE 77)
# Its teams outnumber the cores, and spinning threads would only be in each other's way.
set_tests_properties(conformance conformance_catches_broken_kernels PROPERTIES
  ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 900)
