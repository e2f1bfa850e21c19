#include "harness.h"
#include <stdexcept>

namespace bench {

std::vector<void (*)(std::vector<Benchmark> &)> &families() {
  static std::vector<void (*)(std::vector<Benchmark> &)> all;
  return all;
}

void throw_last_error() { throw std::runtime_error(batten_last_error()); }

std::vector<Variant> batten_variants() {
  std::vector<Variant> variants = {
      {"batten", 0, ONE_THREAD},
      {"batten_de_boor", DE_BOOR, {.threads = 1, .method = BATTEN_METHOD_DE_BOOR}},
      {"batten_2_threads", TWO_THREADS, {.threads = 2}},
      {"batten_default", TWO_THREADS, {}}};
  batten_kernel usual = BATTEN_KERNEL_AUTO;
  batten_kernel_resolve(BATTEN_KERNEL_AUTO, &usual);
  for (const batten_kernel kernel :
       {BATTEN_KERNEL_SCALAR, BATTEN_KERNEL_AVX2, BATTEN_KERNEL_AVX512, BATTEN_KERNEL_NEON}) {
    if (kernel == usual || batten_kernel_resolve(kernel, nullptr) != BATTEN_OK)
      continue;
    const std::string name = std::string("batten_") + batten_kernel_name(kernel);
    variants.push_back({name, KERNELS, {.threads = 1, .kernel = kernel}});
    if (kernel != BATTEN_KERNEL_SCALAR)
      variants.push_back({name + "_de_boor",
                          KERNELS | DE_BOOR,
                          {.threads = 1, .kernel = kernel, .method = BATTEN_METHOD_DE_BOOR}});
  }
  return variants;
}

} // namespace bench
