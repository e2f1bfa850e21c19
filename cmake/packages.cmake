# `cpack` in the build folder makes a tarball and, on Debian, a .deb.
set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_VENDOR "The Batten project")
set(CPACK_PACKAGE_CONTACT "The Batten project")
set(CPACK_PACKAGE_DESCRIPTION "A C library and a command that evaluate splines with SIMD kernels,
and turn IGES, OBJ, DXF and SVG files into meshes and polylines.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Static linking, which is the default of batten::batten, needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libexpat1-dev, libjansson-dev, libpng-dev, libsleef-dev")
include(CPack)
