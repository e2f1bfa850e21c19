# The extension module, and what else goes into a wheel. pyproject.toml drives this.
if(NOT BATTEN_TOOLS)
  message(FATAL_ERROR "BATTEN_PYTHON_EXTENSION needs BATTEN_TOOLS.")
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

file(GLOB sources CONFIGURE_DEPENDS native/*.c)
add_library(batten_python MODULE ${sources})
batten_source_target(batten_python)
set_target_properties(batten_python PROPERTIES PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so)
list(JOIN BATTEN_WITHOUT " " missing)
# 3.11 is the first whose stable interface has the buffer protocol.
target_compile_definitions(batten_python PRIVATE
  Py_LIMITED_API=0x030B0000 BT_MISSING_LIBRARIES="${missing}")
target_link_libraries(batten_python PRIVATE Python::Module batten_io_static)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Another copy of Batten in the process must not be mixed up with this one.
  target_link_options(batten_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

if(SKBUILD)
  install(TARGETS batten_python DESTINATION batten)
  install(TARGETS batten_cli DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
