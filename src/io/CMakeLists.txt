find_path(BATTEN_JANSSON_INCLUDE_DIR jansson.h)
if(NOT BATTEN_JANSSON_INCLUDE_DIR)
  message(FATAL_ERROR "Jansson was not found. Install it (libjansson-dev), "
    "or configure with -DBATTEN_TOOLS=OFF.")
endif()
find_path(BATTEN_EXPAT_INCLUDE_DIR expat.h)
if(NOT BATTEN_EXPAT_INCLUDE_DIR)
  message(FATAL_ERROR "Expat was not found. Install it (libexpat1-dev), "
    "or configure with -DBATTEN_TOOLS=OFF.")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(batten_io_objects OBJECT ${sources})
batten_source_target(batten_io_objects)
target_compile_definitions(batten_io_objects PRIVATE _XOPEN_SOURCE=700)
target_include_directories(batten_io_objects SYSTEM PRIVATE ${BATTEN_JANSSON_INCLUDE_DIR}
  ${BATTEN_EXPAT_INCLUDE_DIR})

batten_library(batten_io batten_io_objects)
foreach(kind static shared)
  target_link_libraries(batten_io_${kind} PUBLIC batten_${kind} PRIVATE expat jansson m)
endforeach()
