file(GLOB sources CONFIGURE_DEPENDS core/*.c spline/*.c algebra/*.c construct/*.c measure/*.c
  tessellate/*.c subdivision/*.c image/*.c)

# Of core/system, the core library takes these, and batten_io the rest.
list(APPEND sources core/system/pages.c)
if(BATTEN_OPENMP)
  list(APPEND sources core/system/cores.c core/system/runtime.c)
endif()

# libbatten.so hides its internals, so libbatten_io.so has its own copy of those that it needs.
# They must define no public function, keep no state that results depend on, and call nothing of
# the core library but each other and its public functions.
file(GLOB common_sources CONFIGURE_DEPENDS core/number_text.c brep/*.c brep/*/*.c
  tessellate/*.c tessellate/*/*.c)
list(FILTER common_sources EXCLUDE REGEX "/(flatten|tessellate)\\.c$")
list(REMOVE_ITEM sources ${common_sources})
add_library(batten_common_objects OBJECT ${common_sources})
batten_source_target(batten_common_objects)

add_library(batten_objects OBJECT ${sources})
batten_source_target(batten_objects)
target_compile_definitions(batten_objects PRIVATE ${BATTEN_KERNEL_DEFINITIONS})

# Plain libraries rather than imported targets, so that a user of the static library needs to find
# nothing, whichever languages its project enables.
set(dependencies)
if(BATTEN_SLEEF)
  batten_append_library(dependencies sleef ${SLEEF_LIBRARY})
endif()
list(APPEND dependencies m)
if(BATTEN_OPENMP)
  find_package(OpenMP COMPONENTS C)
  if(NOT OpenMP_C_FOUND)
    message(FATAL_ERROR "OpenMP was not found. Install it (for clang: libomp-dev), "
      "or configure with -DBATTEN_OPENMP=OFF.")
  endif()
  target_link_libraries(batten_objects PRIVATE OpenMP::OpenMP_C)
  list(APPEND dependencies pthread)
  if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    list(APPEND dependencies gomp)
  elseif(CMAKE_SYSTEM_NAME STREQUAL Linux AND OpenMP_omp_LIBRARY)
    # Debian keeps libomp.so off the linker's search path, but not the file that it leads to.
    file(REAL_PATH ${OpenMP_omp_LIBRARY} runtime)
    cmake_path(GET runtime FILENAME runtime)
    batten_append_library(dependencies -l:${runtime} ${OpenMP_omp_LIBRARY})
  else()
    batten_append_library(dependencies omp ${OpenMP_omp_LIBRARY})
  endif()
endif()

batten_library(batten batten_objects batten_common_objects ${BATTEN_KERNEL_OBJECTS})
target_link_libraries(batten_static PRIVATE ${dependencies})
target_link_libraries(batten_shared PRIVATE ${dependencies})

if(BATTEN_TOOLS)
  add_subdirectory(io)
  add_subdirectory(cli)
endif()
