batten_unit_tests(subdivision)
if(BATTEN_TOOLS)
  batten_script_test(subdivide_textures test_textures.py $<TARGET_FILE:batten_cli>)
endif()

# Against OpenSubdiv, where it is installed.
include(CheckLanguage)
check_language(CXX)
find_path(OSD_INCLUDE_DIR opensubdiv/version.h)
find_library(OSD_LIBRARY osdCPU)
if(BATTEN_TOOLS AND CMAKE_CXX_COMPILER AND OSD_INCLUDE_DIR AND OSD_LIBRARY)
  enable_language(CXX)
  add_executable(against_opensubdiv opensubdiv.cpp opensubdiv_corners.cpp)
  set_target_properties(against_opensubdiv PROPERTIES CXX_STANDARD 17
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_include_directories(against_opensubdiv PRIVATE
    ${PROJECT_SOURCE_DIR}/tests ${PROJECT_SOURCE_DIR}/src)
  target_include_directories(against_opensubdiv SYSTEM PRIVATE ${OSD_INCLUDE_DIR})
  target_link_libraries(against_opensubdiv PRIVATE batten::batten_io_static ${OSD_LIBRARY})
  add_test(NAME subdivision_against_opensubdiv COMMAND against_opensubdiv)
else()
  message(STATUS "No checks against OpenSubdiv")
endif()
