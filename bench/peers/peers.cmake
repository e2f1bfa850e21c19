# Adds each peer that is installed to batten_bench, and its label to `peers`.

# peers/NAME.cpp, with a label for reports and the libraries it needs.
function(add_peer name label)
  target_sources(bench_families PRIVATE peers/${name}.cpp)
  target_link_libraries(bench_families PUBLIC ${ARGN})
  set(peers ${peers} ${label} PARENT_SCOPE)
endfunction()

add_peer(plain_loop "a plain loop")

find_package(Eigen3 3.4 QUIET NO_MODULE)
if(Eigen3_FOUND)
  add_peer(eigen "Eigen ${Eigen3_VERSION}" Eigen3::Eigen)
endif()

find_path(SISL_INCLUDE_DIR sisl.h)
find_library(SISL_LIBRARY sisl)
if(SISL_INCLUDE_DIR AND SISL_LIBRARY)
  target_include_directories(bench_families SYSTEM PRIVATE ${SISL_INCLUDE_DIR})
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
  target_include_directories(bench_families SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
  add_peer(occt "Open CASCADE ${occt_version}"
    ${OCCT_PROJECTION} ${OCCT_GEOMETRY} ${OCCT_MATH} ${OCCT_KERNEL})
endif()

find_library(OCCT_IGES TKIGES)
if(OCCT_INCLUDE_DIR AND OCCT_IGES)
  target_sources(bench_families PRIVATE peers/occt_tessellation.cpp)
  target_link_libraries(bench_families PUBLIC ${OCCT_IGES} TKXSBase TKMesh TKBRep)
endif()

find_path(OSD_INCLUDE_DIR opensubdiv/version.h)
find_library(OSD_LIBRARY osdCPU)
if(OSD_INCLUDE_DIR AND OSD_LIBRARY)
  file(STRINGS ${OSD_INCLUDE_DIR}/opensubdiv/version.h line REGEX "define OPENSUBDIV_VERSION v")
  string(REGEX REPLACE ".*v([0-9]+)_([0-9]+).*" "\\1.\\2" osd_version "${line}")
  target_include_directories(bench_families SYSTEM PRIVATE ${OSD_INCLUDE_DIR})
  add_peer(opensubdiv "OpenSubdiv ${osd_version}" ${OSD_LIBRARY})
endif()
