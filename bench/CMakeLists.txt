include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  find_package(benchmark QUIET)
endif()
# Programs of their own, which need no Google Benchmark.
file(GLOB programs CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(program ${programs})
  get_filename_component(folder ${program} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
if(NOT benchmark_FOUND OR NOT BATTEN_TOOLS)
  message(STATUS "No benchmarks: they need batten_io, C++ and Google Benchmark (ci/setup bench)")
  return()
endif()

# The jobs and their contenders, which both programs run.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(bench_families OBJECT ${sources})
target_include_directories(bench_families PUBLIC . ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(bench_families PUBLIC batten::batten_io_static benchmark::benchmark)
target_compile_options(bench_families PUBLIC -Wall -Wextra -Wno-missing-field-initializers)

add_executable(batten_bench main.cpp)
file(GLOB sources CONFIGURE_DEPENDS real/*.cpp)
add_executable(batten_real_shapes ${sources})
target_link_libraries(batten_bench PRIVATE bench_families)
target_link_libraries(batten_real_shapes PRIVATE bench_families)
set_target_properties(bench_families batten_bench batten_real_shapes PROPERTIES
  CXX_STANDARD 20 CXX_EXTENSIONS OFF)

# Batten's kernels use this CPU's widest vectors, so what is compiled here may too.
set(BATTEN_BENCH_FLAGS -march=native CACHE STRING "Flags for the peers that are compiled here")
set_source_files_properties(floor.cpp peers/eigen.cpp peers/opensubdiv.cpp
  PROPERTIES COMPILE_OPTIONS "${BATTEN_BENCH_FLAGS}")
# In standard C++ mode GCC fuses no multiplication with an addition; in a game's build it does.
set_source_files_properties(peers/plain_loop.cpp y_for_x.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-ffp-contract=fast;${BATTEN_BENCH_FLAGS}")

option(BATTEN_BENCH_PEERS "Benchmark the other libraries that are installed" ON)
set(peers)
if(BATTEN_BENCH_PEERS)
  include(peers/peers.cmake)
endif()

list(JOIN peers ", " peers)
message(STATUS "Benchmark peers: ${peers}")
set_property(SOURCE main.cpp PROPERTY COMPILE_DEFINITIONS "BENCH_PEERS=\"${peers}\""
  "BENCH_COMPILER=\"${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}, $<CONFIG>\"")

add_test(NAME bench_peers_agree COMMAND batten_bench
  --model ${PROJECT_SOURCE_DIR}/examples/models/shapes.obj --check "^(?!large/|matrix/)")
add_test(NAME bench_real_shapes COMMAND batten_real_shapes . 20)
set_tests_properties(bench_real_shapes PROPERTIES
  PASS_REGULAR_EXPRESSION "\tbatten\t" FAIL_REGULAR_EXPRESSION "nan|batten_real_shapes:")
