include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  find_package(benchmark QUIET)
endif()
if(NOT benchmark_FOUND)
  message(STATUS "No benchmarks: they need a C++ compiler and Google Benchmark (ci/setup bench)")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(batten_bench ${sources})
set_target_properties(batten_bench PROPERTIES CXX_STANDARD 20 CXX_EXTENSIONS OFF)
target_include_directories(batten_bench PRIVATE . ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(batten_bench PRIVATE batten::batten_static benchmark::benchmark)
target_compile_options(batten_bench PRIVATE -Wall -Wextra -Wno-missing-field-initializers)

# Batten's kernels use this CPU's widest vectors, so Eigen and the floor may too.
set(BATTEN_BENCH_FLAGS -march=native CACHE STRING "Flags for the peers that are compiled here")
set_source_files_properties(floor.cpp peers/eigen.cpp PROPERTIES
  COMPILE_OPTIONS "${BATTEN_BENCH_FLAGS}")

# peers/NAME.cpp, with a label for reports and the libraries it needs.
set(peers)
function(add_peer name label)
  target_sources(batten_bench PRIVATE peers/${name}.cpp)
  target_link_libraries(batten_bench PRIVATE ${ARGN})
  set(peers ${peers} ${label} PARENT_SCOPE)
endfunction()

find_package(Eigen3 3.4 QUIET NO_MODULE)
if(Eigen3_FOUND)
  add_peer(eigen "Eigen ${Eigen3_VERSION}" Eigen3::Eigen)
endif()

find_path(SISL_INCLUDE_DIR sisl.h)
find_library(SISL_LIBRARY sisl)
if(SISL_INCLUDE_DIR AND SISL_LIBRARY)
  target_include_directories(batten_bench SYSTEM PRIVATE ${SISL_INCLUDE_DIR})
  add_peer(sisl SISL ${SISL_LIBRARY})
endif()

# Open CASCADE's own package file wants all its modules installed, and changes the compiler flags.
find_path(OCCT_INCLUDE_DIR Geom_BSplineCurve.hxx PATH_SUFFIXES opencascade)
find_library(OCCT_GEOMETRY TKG3d)
find_library(OCCT_PROJECTION TKGeomBase)
find_library(OCCT_MATH TKMath)
find_library(OCCT_KERNEL TKernel)
if(OCCT_INCLUDE_DIR AND OCCT_GEOMETRY AND OCCT_MATH AND OCCT_KERNEL)
  file(STRINGS ${OCCT_INCLUDE_DIR}/Standard_Version.hxx line REGEX "define OCC_VERSION_COMPLETE")
  string(REGEX MATCH "[0-9.]+" occt_version "${line}")
  target_include_directories(batten_bench SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
  add_peer(occt "Open CASCADE ${occt_version}"
    ${OCCT_PROJECTION} ${OCCT_GEOMETRY} ${OCCT_MATH} ${OCCT_KERNEL})
endif()

find_library(OCCT_IGES TKIGES)
if(BATTEN_TOOLS AND OCCT_INCLUDE_DIR AND OCCT_IGES)
  target_sources(batten_bench PRIVATE peers/occt_tessellation.cpp)
  target_link_libraries(batten_bench PRIVATE batten::batten_io_static
    ${OCCT_IGES} TKXSBase TKMesh TKBRep)
endif()

list(JOIN peers ", " peers)
message(STATUS "Benchmark peers: ${peers}")
set_property(SOURCE main.cpp PROPERTY COMPILE_DEFINITIONS "BENCH_PEERS=\"${peers}\""
  "BENCH_COMPILER=\"${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}, $<CONFIG>\"")

add_test(NAME bench_peers_agree COMMAND batten_bench --check)
