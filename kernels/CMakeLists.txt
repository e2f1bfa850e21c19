# Only these objects get instruction-set flags, so one binary runs on any CPU.
file(GLOB reference_sources CONFIGURE_DEPENDS reference/*.c)
add_library(batten_kernels_scalar OBJECT ${reference_sources})
batten_source_target(batten_kernels_scalar)
# Its loops are a few steps long, and vectorising them only stalls on store forwarding.
target_compile_options(batten_kernels_scalar PRIVATE -fno-tree-vectorize)
set(objects batten_kernels_scalar)

file(GLOB sources_f64 CONFIGURE_DEPENDS vector/*.c)
list(FILTER sources_f64 EXCLUDE REGEX "/(float_surface|image)\\.c$")
set(sources_f32 vector/combine.c vector/easing.c vector/float_surface.c vector/grid.c
  vector/grid_normals.c vector/horner.c vector/image.c vector/sparse.c vector/strands.c)

if(BATTEN_SLEEF)
  find_path(SLEEF_INCLUDE_DIR sleef.h)
  find_library(SLEEF_LIBRARY sleef)
  if(NOT SLEEF_INCLUDE_DIR OR NOT SLEEF_LIBRARY)
    message(FATAL_ERROR "SLEEF was not found. Install it (libsleef-dev), "
      "or configure with -DBATTEN_SLEEF=OFF.")
  endif()
  set_source_files_properties(vector/elementary.c PROPERTIES
    COMPILE_DEFINITIONS BT_HAVE_SLEEF COMPILE_OPTIONS "-idirafter;${SLEEF_INCLUDE_DIR}")
endif()

# Its loops are a few instructions long, and take up to half as long again across a cache line.
set_source_files_properties(vector/horner.c PROPERTIES
  COMPILE_OPTIONS $<$<C_COMPILER_ID:GNU>:-falign-loops=64>)

function(add_instruction_set isa)
  foreach(precision f64 f32)
    set(target batten_kernels_${isa}_${precision})
    add_library(${target} OBJECT ${sources_${precision}})
    batten_source_target(${target})
    target_compile_definitions(${target} PRIVATE
      BT_ISA=${isa} BT_SINGLE=$<STREQUAL:${precision},f32>)
    # The kernels are vectors already. What they need is every constant loop unrolled, so that its
    # arrays become registers, and no loop turned into a call of memcpy.
    target_compile_options(${target} PRIVATE ${ARGN} $<$<C_COMPILER_ID:GNU>:
      -fno-tree-vectorize -fno-tree-loop-distribute-patterns -fno-unswitch-loops -fno-split-loops
      -fno-version-loops-for-strides -fno-predictive-commoning
      --param=max-completely-peeled-insns=2000 --param=max-completely-peel-times=16>)
    list(APPEND objects ${target})
  endforeach()
  set(objects ${objects} PARENT_SCOPE)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  add_instruction_set(avx2 -mavx2 -mfma -mbmi2)
  add_instruction_set(avx512 -mavx2 -mfma -mbmi2 -mavx512f -mavx512dq -mavx512bw -mavx512vl)
  set(BATTEN_KERNEL_DEFINITIONS BT_HAVE_X86_KERNELS PARENT_SCOPE)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  add_instruction_set(neon)
  set(BATTEN_KERNEL_DEFINITIONS BT_HAVE_NEON_KERNELS PARENT_SCOPE)
endif()
set(BATTEN_KERNEL_OBJECTS ${objects} PARENT_SCOPE)
