/* What it costs only to read a job's input and write its output, with ordinary stores. */
#include "harness.h"
#include <cstdint>

namespace bench {
namespace {

using Block [[gnu::vector_size(__BIGGEST_ALIGNMENT__), gnu::may_alias]] = uint64_t;

/* Short enough that reads and writes overlap in the memory system, as they do in a kernel. */
constexpr size_t BLOCKS_A_STEP = 24;

struct Blocks {
  Block *first;
  size_t count;
};

/* The aligned part of a buffer, which leaves out less than a block at each end. */
Blocks aligned_blocks(const void *buffer, size_t bytes) {
  void *start = const_cast<void *>(buffer);
  if (!std::align(sizeof(Block), sizeof(Block), start, bytes))
    return {nullptr, 0};
  return {static_cast<Block *>(start), bytes / sizeof(Block)};
}

void stream(Blocks in, Blocks out) {
  const size_t steps = out.count / BLOCKS_A_STEP;
  const size_t reads = steps ? (in.count + steps - 1) / steps : 0;
  Block seen = {};
  size_t read = 0, written = 0;
  for (size_t step = 0; step < steps; step++) {
    for (const size_t end = std::min(read + reads, in.count); read < end; read++)
      seen ^= in.first[read];
#pragma GCC unroll 24
    for (size_t i = 0; i < BLOCKS_A_STEP; i++)
      out.first[written++] = seen;
  }
  for (; read < in.count; read++)
    seen ^= in.first[read];
  for (; written < out.count; written++)
    out.first[written] = seen;
}

} // namespace

Run move_only(const void *input, size_t bytes, Job &job) {
  const Blocks in = aligned_blocks(input, bytes);
  const Blocks out = job.out.empty()
                         ? aligned_blocks(job.out_f32.data(), job.out_f32.size() * sizeof(float))
                         : aligned_blocks(job.out.data(), job.out.size() * sizeof(double));
  return {[=] { stream(in, out); }};
}

} // namespace bench
