/* Bessel's parabolas; Fritsch and Butland (1984), with the ends of Moler's pchip; Akima (1970). */
#include "construct/tangents.h"
#include "core/vec3.h"

/* A cubic piece is monotone if neither tangent is more than this many times its chord's slope. */
static const double MAX_MONOTONE_RATIO = 3;
/* Akima's weights count as 0 / 0 below this share of their largest sum, as they do in SciPy. */
static const double NEGLIGIBLE_WEIGHT = 1e-9;

/* The two chords around a site or, at an open end, nearest to it. */
typedef struct {
  double lengths[2], slopes[2];
  enum { BETWEEN, AT_START, AT_END } site;
} chord_pair;

static chord_pair chords_at(const bt_chords *chords, size_t site) {
  const size_t count = chords->count;
  const bool end = site == 0 || site == count;
  size_t before = site - 1;
  chord_pair pair = {.site = BETWEEN};
  if (end && chords->closed) {
    before = count - 1;
  } else if (end) {
    before = site ? count - 2 : 0;
    pair.site = site ? AT_END : AT_START;
  }
  for (size_t i = 0; i < 2; i++) {
    const size_t chord = before + i < count ? before + i : 0;
    pair.lengths[i] = chords->parameters[chord + 1] - chords->parameters[chord];
    pair.slopes[i] = chords->slopes[chord];
  }
  return pair;
}

static double parabola_tangent(chord_pair pair) {
  const double a = pair.lengths[0];
  const double b = pair.lengths[1];
  const double t = pair.site == BETWEEN  ? a / (a + b)
                   : pair.site == AT_END ? 1 + b / (a + b)
                                         : -a / (a + b);
  return pair.slopes[0] + t * (pair.slopes[1] - pair.slopes[0]);
}

void bt_bessel_tangents(const bt_chords *chords, double *tangents) {
  for (size_t site = 0; site <= chords->count; site++)
    tangents[site] = parabola_tangent(chords_at(chords, site));
}

static double monotone_tangent(chord_pair pair) {
  if (pair.site != BETWEEN) {
    const double limit = MAX_MONOTONE_RATIO * pair.slopes[pair.site == AT_END];
    return bt_clamp(parabola_tangent(pair), fmin(limit, 0), fmax(limit, 0));
  }
  const bool rises = pair.slopes[0] > 0 && pair.slopes[1] > 0;
  const bool falls = pair.slopes[0] < 0 && pair.slopes[1] < 0;
  if (!rises && !falls)
    return 0;
  const double share = (1 + pair.lengths[1] / (pair.lengths[0] + pair.lengths[1])) / 3;
  return 1 / (share / pair.slopes[0] + (1 - share) / pair.slopes[1]);
}

void bt_monotone_tangents(const bt_chords *chords, double *tangents) {
  for (size_t site = 0; site <= chords->count; site++)
    tangents[site] = monotone_tangent(chords_at(chords, site));
}

/* Beyond an open end, the slopes go on as a parabola's would. */
static void fill_margins(const bt_chords *chords) {
  const size_t count = chords->count;
  for (size_t i = 0; i < BT_SLOPE_MARGIN; i++) {
    double *before = chords->slopes - 1 - i;
    double *after = chords->slopes + count + i;
    *before = chords->closed ? before[count] : 2 * before[1] - before[2];
    *after = chords->closed ? chords->slopes[i] : 2 * after[-1] - after[-2];
  }
}

static double akima_weight(const double *two_slopes, bool modified) {
  return fabs(two_slopes[1] - two_slopes[0]) +
         (modified ? fabs(two_slopes[1] + two_slopes[0]) / 2 : 0);
}

static void akima_tangents(const bt_chords *chords, bool modified, double *tangents) {
  fill_margins(chords);
  const double *first = chords->slopes - BT_SLOPE_MARGIN;
  double largest = 0;
  for (const double *slopes = first; slopes <= first + chords->count; slopes++)
    largest = bt_max(akima_weight(slopes, modified) + akima_weight(slopes + 2, modified), largest);
  for (size_t site = 0; site <= chords->count; site++) {
    const double *slopes = first + site;
    const double before = akima_weight(slopes, modified);
    const double sum = before + akima_weight(slopes + 2, modified);
    tangents[site] = sum > NEGLIGIBLE_WEIGHT * largest
                         ? slopes[1] + before / sum * (slopes[2] - slopes[1])
                         : (slopes[0] + slopes[3]) / 2;
  }
}

void bt_akima_tangents(const bt_chords *chords, double *tangents) {
  akima_tangents(chords, false, tangents);
}

void bt_modified_akima_tangents(const bt_chords *chords, double *tangents) {
  akima_tangents(chords, true, tangents);
}
