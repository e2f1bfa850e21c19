/* Cubic resizing of an 8-bit image of 2048 by 2048. The output holds a sample of the values. */
#include "data.h"
#include <cmath>

namespace bench {
namespace {

constexpr size_t SIDE = 2048, SAMPLE_STEP = 1009;

struct ImageJob : Job {
  struct Case {
    int channels;
    size_t side;
    unsigned variants = 0;
  };

  const Case what;
  std::vector<uint8_t> from, to;

  /* Smooth, so that Pillow's different cubic can be checked against Batten's too. */
  explicit ImageJob(const Case &c)
      : what(c), from(SIDE * SIDE * static_cast<size_t>(c.channels)),
        to(c.side * c.side * static_cast<size_t>(c.channels)) {
    const auto channels = static_cast<size_t>(c.channels);
    Values wave(3 * SIDE);
    for (size_t i = 0; i < wave.size(); i++)
      wave[i] = 60 * std::sin(0.03 * static_cast<double>(i));
    for (size_t i = 0; i < from.size(); i++)
      from[i] = static_cast<uint8_t>(128 + wave[i / channels % SIDE + 50 * (i % channels)] +
                                     wave[i / channels / SIDE]);
    set_output((to.size() - 1) / SAMPLE_STEP + 1, 1, true);
    items = c.side * c.side;
  }

  Arrays inputs() const override {
    return {{"pixels", {from.begin(), from.end()}},
            {"sides", {SIDE, static_cast<double>(what.side)}},
            {"step", {SAMPLE_STEP}}};
  }
};

const Workloads<ImageJob> workloads = {{"image/enlarge_grey", {1, 2 * SIDE}},
                                       {"large/image_enlarge_rgb", {3, 2 * SIDE}},
                                       {"image/shrink_rgb", {3, 600}}};

Run resize(ImageJob &job, const batten_options &options) {
  const batten_image from = {SIDE, SIDE, job.what.channels, BATTEN_PIXEL_U8, job.from.data()};
  const batten_image to = {job.what.side, job.what.side, job.what.channels, BATTEN_PIXEL_U8,
                           job.to.data()};
  return {[=] { require(batten_image_resize(&from, &to, nullptr, &options)); },
          [&job] {
            for (size_t i = 0; i < job.out_f32.size(); i++)
              job.out_f32[i] = job.to[i * SAMPLE_STEP];
          }};
}

const BattenContenders<ImageJob> batten(resize);

} // namespace
} // namespace bench
