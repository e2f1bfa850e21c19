# Defines batten::batten and, if it was built, batten::batten_io. Add _static or _shared to either
# name to choose the kind of library.
include(${CMAKE_CURRENT_LIST_DIR}/batten-targets.cmake)
