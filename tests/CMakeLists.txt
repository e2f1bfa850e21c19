option(BATTEN_UNIT_TESTS "Build the tests that need Criterion and Python" ON)

add_subdirectory(conformance)
add_subdirectory(fuzz)
add_subdirectory(threads)
if(NOT BATTEN_UNIT_TESTS)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(criterion IMPORTED_TARGET criterion)
if(NOT criterion_FOUND)
  message(FATAL_ERROR "The tests need Criterion. Run ci/setup, or pass -DBUILD_TESTING=OFF.")
endif()

# One Criterion program from the C files of the calling folder. Further arguments are libraries.
function(batten_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.c)
  add_executable(test_${name} ${sources})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_options(test_${name} PRIVATE -ffp-contract=off)
  target_link_libraries(test_${name} PRIVATE ${ARGN} batten::batten_static PkgConfig::criterion m)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()

# Debian's SciPy belongs to Debian's interpreter, which need not be the first on the PATH.
find_program(BATTEN_PYTHON python3 HINTS /usr/bin REQUIRED)

# A Python script of the calling folder, with its arguments. Exit status 77 reports a skip.
function(batten_script_test name script)
  add_test(NAME ${name} COMMAND ${BATTEN_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600
    ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX "/(conformance|fuzz|package|threads)/CMakeLists.txt$")
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
