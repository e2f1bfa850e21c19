# Flattening against Cairo, where it is installed.
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(cairo QUIET IMPORTED_TARGET cairo)
endif()
if(NOT (cairo_FOUND AND BATTEN_TOOLS))
  return()
endif()

add_executable(flatten_against_cairo against_cairo.c paths.c)
target_include_directories(flatten_against_cairo PRIVATE
  ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(flatten_against_cairo PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
target_link_libraries(flatten_against_cairo PRIVATE batten::batten_io_static PkgConfig::cairo m)

add_test(NAME flatten_against_cairo COMMAND flatten_against_cairo --check)
