/* A row of the real-shape table: one kind of call, timed on each spline in turn, for Batten and for
 * each peer of a family (see harness.h). */
#ifndef BENCH_REAL_ROWS_H
#define BENCH_REAL_ROWS_H

#include "real/splines.h"

namespace bench {

/* Whether a peer's output is Batten's. */
using Agrees = std::function<bool(const Values &peer, const Values &batten)>;

/* Every value is Batten's, to well within what another job would change. */
bool all_agree(const Values &peer, const Values &batten);

/* One spline's part of a row. The job's output is in doubles. */
struct Contest {
  std::string spline, form; /* its name; its degrees, size and whether it is rational */
  std::function<std::unique_ptr<Job>()> make_job;
  std::vector<std::pair<std::string, std::function<Run(Job &)>>> contenders; /* Batten first */
  Agrees agrees;
};

struct Row {
  std::string name;
  std::function<std::vector<Contest>(const Splines &)> contests;
};

std::vector<Row> &rows();

struct Rows {
  Rows(std::initializer_list<Row> added) { rows().insert(rows().end(), added); }
};

std::string form_of(const GivenCurve &curve);
std::string form_of(const GivenSurface &surface);

/* "batten" and every peer of the family J that takes `what`, which is a case on `spline`. */
template <class J, class Spline>
Contest contest(const Spline &spline, const typename J::Case &what, Agrees agrees = all_agree) {
  Contest made = {spline.name, form_of(spline), [what] { return std::make_unique<J>(what); }};
  made.agrees = std::move(agrees);
  for (const auto &entrant : Family<J>::get().entrants) {
    const bool is_peer = !entrant.name.starts_with("batten") && entrant.name != "floor";
    if (entrant.name == "batten" || (is_peer && entrant.takes(what)))
      made.contenders.emplace(
          is_peer ? made.contenders.end() : made.contenders.begin(), entrant.name,
          [&entrant](Job &job) { return entrant.prepare(static_cast<J &>(job)); });
  }
  return made;
}

} // namespace bench

#endif
