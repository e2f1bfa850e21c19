# The system's files, process and locale are compiled here, so that the core library needs none.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c ${PROJECT_SOURCE_DIR}/src/core/system/*.c)
list(FILTER sources EXCLUDE REGEX "/core/system/(cores|pages|runtime)\\.c$|/io/missing/[a-z]+\\.c$")

# Finds a library, or else puts missing/HEADER.c in the place of the sources that match `users`.
macro(use_library header library package users)
  if("${header}" IN_LIST BATTEN_WITHOUT)
    list(FILTER sources EXCLUDE REGEX "/src/io/(${users})\\.c$")
    list(APPEND sources missing/${header}.c)
  else()
    find_path(BATTEN_INCLUDE_DIR_${header} ${header}.h)
    if(NOT BATTEN_INCLUDE_DIR_${header})
      message(FATAL_ERROR "${header}.h was not found. Install it (${package}), "
        "or configure with -DBATTEN_WITHOUT=${header} or -DBATTEN_TOOLS=OFF.")
    endif()
    list(APPEND include_dirs ${BATTEN_INCLUDE_DIR_${header}})
    # Where the header's library was looked for too, it may lie off the linker's path.
    if(BATTEN_LIBRARY_${header})
      batten_append_library(libraries ${library} ${BATTEN_LIBRARY_${header}})
    else()
      list(APPEND libraries ${library})
    endif()
  endif()
endmacro()

set(include_dirs)
set(libraries)
use_library(expat expat libexpat1-dev "svg/[a-z_]+")
use_library(jansson jansson libjansson-dev "json/(geomdl|read|tinyspline|trim_rules|value)")
use_library(png png libpng-dev "png/png")
use_library(zlib z zlib1g-dev "text/expand|write/(3mf|zip)")

add_library(batten_io_objects OBJECT ${sources})
batten_source_target(batten_io_objects)
target_include_directories(batten_io_objects SYSTEM PRIVATE ${include_dirs})

batten_library(batten_io batten_io_objects)
foreach(kind static shared)
  target_link_libraries(batten_io_${kind} PUBLIC batten_${kind} PRIVATE ${libraries} m)
endforeach()
target_sources(batten_io_shared PRIVATE $<TARGET_OBJECTS:batten_common_objects>)
target_link_libraries(batten_io_shared PRIVATE ${dependencies})
