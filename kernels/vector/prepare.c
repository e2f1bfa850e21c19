/* Converts a curve to piecewise polynomial form, for horner.c, by running de Boor's algorithm on
 * polynomials in t. A running error analysis grades each span by the fastest arithmetic that is
 * sure to hold the accuracy promise there.
 *
 * The proof counts in roundings (epsilon / 2) of M, times the largest weight over the smallest for
 * NURBS; the promise allows 16 (p + 1). An error made at one level reaches the result through
 * convex combinations, so it does not grow. Weighting, dividing and second-order terms take 4. Each
 * level's alpha is off by at most 4 roundings and multiplies a difference of at most 2 M: 8 p in
 * all, for a quotient too, as its two parts share their alphas, or less if the differences at hand
 * say so. The roundings of the coefficients and of Horner's rule depend on the data, and are added
 * up below. Floats need no count of their own: they only round the coefficients once and run
 * Horner's rule, which is less. */
#include "de_boor.h"

enum { TERMS = BT_MAX_HORNER_DEGREE + 1 };

/* The proof's counts of roundings. */
enum {
  ALPHA_ROUNDINGS = 4,
  ALPHA_ROUNDINGS_PER_LEVEL = 2 * ALPHA_ROUNDINGS,
  BUDGET_PER_LEVEL = 16,
  BUDGET_BASE = 16 - 4 /* less those of weighting and dividing */
};

/* As BT_SAFE_MAX, for coordinates and weights in floats. */
#define FLOAT_SAFE_MAX 0x1p80
/* A frame's unit and its reciprocal must both be normal floats, with room to spare. */
#define MIN_FLOAT_UNIT 0x1p-90
#define MAX_FLOAT_UNIT 0x1p90

/* The largest weight over the smallest, up to which a weight stays well above its own error. */
#define MAX_SPREAD_DE_BOOR 0x1p40
#define MAX_SPREAD_HORNER 0x1p24
#define MAX_SPREAD_HORNER_F32 0x1p8

/* How far from the middle, as a share of the span, the centre may move to be a float. The count in
 * spans_sure_to_pass() allows for it. */
#define CENTRE_SLACK (1.0 / 64)

/* A polynomial's lower bound is itself rounded, so its two terms each give way by 1%. */
#define BOUND_UP 1.01
#define BOUND_DOWN 0.99

void BT_FOR_ISA(bt_reciprocals)(const double *knots, int degree, size_t row, double *reciprocals) {
  for (size_t gap = 1; gap <= (size_t)degree; gap++, reciprocals += row) {
    for (size_t i = 0; i < row; i += LANES) {
      const wide length = wide_sub(wide_load(knots + i + gap), wide_load(knots + i));
      /* No span reads the entry of an empty interval. */
      wide_store(reciprocals + i,
                 wide_div(wide_splat(1), wide_select_if_zero(length, wide_splat(1), length)));
    }
  }
}

/* u = centre + unit * t on each of a group of spans. The unit is a power of two, so t costs one
 * rounding. The centre is a float if one is near the middle, so that floats can share the frame. */
typedef struct {
  _Alignas(64) double centres[BT_CHUNK];
  double units[BT_CHUNK];
  double radii[BT_CHUNK];       /* the largest |t| on the span, below 1 */
  uint64_t fit_floats, centred; /* a bit for each span */
} span_frames;

typedef struct {
  double centre, unit, radius;
} span_frame;

/* Also stores them in the curve, to the end of a vector: frames depend on the knots alone. */
BT_INLINE void make_frames(const bt_curve_data *curve, size_t first, size_t n,
                           span_frames *frames) {
  const wide zero = wide_splat(0);
  const wide below_zero = wide_splat(-1);
  uint64_t fit_floats = 0, centred = 0;
#pragma GCC unroll 1 /* or all 16 rounds are written out, in every form */
  for (size_t i = 0; i < n; i += LANES) {
    const double *breaks = curve->axis.breaks + first + i;
    const wide low = wide_load(breaks);
    const wide high = wide_min(wide_load(breaks + 1), wide_splat(curve->axis.end));
    const wide length = wide_sub(high, low);
    const wide slack = wide_mul(length, wide_splat(CENTRE_SLACK));
    const wide middle = wide_fma(length, wide_splat(0.5), low);
    const wide rounded = wide_round_to_float(middle);
    const wide excess = wide_max(wide_sub(wide_abs(wide_sub(rounded, middle)), slack), zero);
    const wide centre = wide_select_if_zero(excess, rounded, middle);
    const wide radius = wide_max(wide_sub(centre, low), wide_sub(high, centre));
    const wide unit = wide_floor_pow2(wide_add(radius, radius));
    const wide scale = wide_div(wide_splat(1), unit);
    wide_store(frames->centres + i, centre);
    wide_store(frames->units + i, unit);
    wide_store(frames->radii + i, wide_mul(radius, scale));
    const wide frame[2] = {scale, wide_fnma(centre, scale, zero)};
    store_packed((char *)((double *)curve->polynomials[0].frames + 2 * (first + i)), frame, 2,
                 false);
    store_packed((char *)((float *)curve->polynomials[1].frames + 2 * (first + i)), frame, 2, true);
    const wide float_unit = wide_select_if_zero(excess, unit, zero);
    fit_floats |= (uint64_t)wide_within_mask(float_unit, wide_splat(MIN_FLOAT_UNIT),
                                             wide_splat(MAX_FLOAT_UNIT))
                  << i;
    centred |=
        (uint64_t)wide_within_mask(radius, below_zero, wide_fma(length, wide_splat(0.5), slack))
        << i;
  }
  frames->fit_floats = fit_floats;
  frames->centred = centred;
}

/* Bounds for each lane on what is added to a value, in units of epsilon / 2. */
typedef struct {
  vec4 arithmetic; /* by the roundings here and in Horner's rule */
  vec4 alphas;
  vec4 lowest; /* and a bound below the polynomial itself */
} span_errors;

/* Leaves the span's polynomial in d[0]. The errors are zero unless `count_roundings`. */
BT_INLINE span_errors expand(span_knots span, span_frame frame, vec4 (*d)[TERMS],
                             bool count_roundings) {
  const vec4 zero = vec4_splat(0);
  const vec4 radius = vec4_splat(frame.radius);
  vec4 roundings = zero;
  vec4 steps = zero;
  for (size_t level = 1; level <= span.degree; level++) {
    vec4 worst = zero;
    vec4 longest = zero;
    for (size_t j = 0; j + level <= span.degree; j++) {
      const vec4 reciprocal = vec4_splat(reciprocal_at(span, level, j));
      const vec4 slope = vec4_mul(reciprocal, vec4_splat(frame.unit));
      const vec4 alpha = vec4_mul(
          vec4_sub(vec4_splat(frame.centre), vec4_splat(span.knots[j + level])), reciprocal);
      vec4 step = vec4_sub(d[j + 1][level - 1], d[j][level - 1]);
      d[j][level] = vec4_mul(slope, step);
      vec4 size = vec4_abs(d[j][level]);
      vec4 length = zero;
      for (size_t power = level; power-- > 0;) {
        const vec4 lower_step = power ? vec4_sub(d[j + 1][power - 1], d[j][power - 1]) : zero;
        const vec4 partial = power ? vec4_fma(slope, lower_step, d[j][power]) : d[j][0];
        d[j][power] = vec4_fma(alpha, step, partial);
        const vec4 rounded = vec4_add(vec4_abs(step), vec4_abs(d[j][power]));
        size = vec4_fma(size, radius, power ? vec4_add(rounded, vec4_abs(partial)) : rounded);
        length = vec4_fma(length, radius, vec4_abs(step));
        step = lower_step;
      }
      worst = vec4_max(worst, size);
      longest = vec4_max(longest, length);
    }
    roundings = vec4_add(roundings, worst);
    steps = vec4_add(steps, longest);
  }
  /* Horner's rule rounds the term of power k at most k + 1 times, and t^k holds k more. */
  vec4 horner = zero;
  for (size_t power = span.degree + 1; power-- > 0;)
    horner = vec4_fma(horner, radius,
                      vec4_mul(vec4_abs(d[0][power]), vec4_splat((double)(int)(2 * power + 1))));
  vec4 variation = zero;
  for (size_t power = span.degree; power > 0; power--)
    variation = vec4_mul(vec4_add(variation, vec4_abs(d[0][power])), radius);
  if (!count_roundings)
    return (span_errors){zero, zero, zero};
  return (span_errors){
      vec4_add(roundings, horner), vec4_mul(steps, vec4_splat(ALPHA_ROUNDINGS)),
      vec4_fnma(variation, vec4_splat(BOUND_UP), vec4_mul(d[0][0], vec4_splat(BOUND_DOWN)))};
}

BT_INLINE double max(double a, double b) { return a > b ? a : b; }

BT_INLINE double max_lane(vec4 q, size_t lanes) {
  double values[4], largest = 0;
  vec4_store(values, q);
  for (size_t lane = 0; lane < lanes; lane++)
    largest = max(values[lane], largest);
  return largest;
}

typedef struct {
  double coordinate, min_weight, max_weight;
} span_sizes;

BT_INLINE span_sizes sizes_of(const bt_curve_data *curve, curve_variant variant, size_t first) {
  const double *points = curve->points + first * variant.dim;
  vec4 largest = vec4_splat(0);
  for (size_t j = 0; j <= variant.degree; j++)
    for (size_t c = 0; c < variant.dim; c += 4)
      largest = vec4_max(vec4_abs(vec4_load_partial(points + j * variant.dim + c,
                                                    bt_min_size(4, variant.dim - c))),
                         largest);
  span_sizes sizes = {max_lane(largest, bt_min_size(4, variant.dim)), 1, 1};
  if (variant.rational) {
    const double *weights = curve->weights + first;
    sizes.max_weight = weights[0];
    sizes.min_weight = weights[0];
    for (size_t j = 1; j <= variant.degree; j++) {
      sizes.min_weight = weights[j] < sizes.min_weight ? weights[j] : sizes.min_weight;
      sizes.max_weight = max(weights[j], sizes.max_weight);
    }
  }
  return sizes;
}

/* Whether nothing overflows, nothing that matters underflows, and the weight stays well above its
 * own error, when magnitudes range up to `limit` and weights differ by up to `spread`. */
BT_INLINE bool is_well_scaled(span_sizes sizes, bool rational, double limit, double spread) {
  if (!rational)
    return sizes.coordinate <= limit;
  return sizes.max_weight <= sizes.min_weight * spread && sizes.min_weight * limit >= 1 &&
         sizes.max_weight * max(sizes.coordinate, 1) <= limit &&
         (sizes.coordinate == 0 || sizes.coordinate * sizes.max_weight * limit >= 1);
}

/* Stores the span's polynomial in both precisions. Returns whether it holds the promise. */
BT_INLINE bool store_polynomial(const bt_curve_data *curve, curve_variant variant, size_t span,
                                span_frame frame, span_sizes sizes, bool count_roundings) {
  const size_t first = curve->axis.first[span];
  const size_t pitch = bt_pitch((int)variant.dim, variant.rational);
  const size_t net_pitch = bt_net_pitch((int)variant.dim, variant.rational);
  const size_t record = span * (variant.degree + 1) * pitch;
  BT_ASSUME(curve->polynomials[0].coefficients);
  double *doubles = (double *)curve->polynomials[0].coefficients + record;
  float *floats = (float *)curve->polynomials[1].coefficients + record;
  const double *net = curve->net + first * net_pitch;
  double of_coordinates[2] = {0, 0};
  double of_weight[2] = {0, 0};
  double weight_bound = sizes.min_weight;
  for (size_t column = 0; column < pitch; column += 4) {
    vec4 d[TERMS][TERMS];
    for (size_t j = 0; j <= variant.degree; j++)
      /* Where no errors are counted, the next point's values do no harm in the spare lanes. */
      d[j][0] = vec4_load_partial(net + j * net_pitch + column,
                                  count_roundings ? bt_min_size(4, net_pitch - column) : 4);
    const span_errors errors =
        expand(knots_from(curve, variant.degree, first), frame, d, count_roundings);
    for (size_t power = 0; power <= variant.degree; power++) {
      vec4_store_partial(doubles + power * pitch + column, d[0][power], bt_min_size(4, pitch));
      vec4_store_floats(floats + power * pitch + column, d[0][power], bt_min_size(4, pitch));
    }
    for (size_t power = 0; bt_rows_hold_frame((int)variant.dim, variant.rational) && power < 2;
         power++) {
      doubles[power * pitch + 3] =
          ((const double *)curve->polynomials[0].frames)[2 * span + 1 - power];
      floats[power * pitch + 3] =
          ((const float *)curve->polynomials[1].frames)[2 * span + 1 - power];
    }
    const bool has_weight = variant.rational && column + 4 == pitch;
    for (size_t kind = 0; kind < 2; kind++) {
      const vec4 error = kind ? errors.alphas : errors.arithmetic;
      of_coordinates[kind] = max(max_lane(error, 4 - has_weight), of_coordinates[kind]);
      of_weight[kind] = has_weight ? max_lane(vec4_splat_w(error), 1) : 0;
    }
    if (has_weight)
      weight_bound = max(max_lane(vec4_splat_w(errors.lowest), 1), weight_bound);
  }
  /* A quotient's error is that of its top, and M times that of its bottom, over the bottom. */
  const double unit = sizes.coordinate * sizes.max_weight / sizes.min_weight * weight_bound;
  const double degree = (double)(int)variant.degree;
  const double alphas = of_coordinates[1] + sizes.coordinate * of_weight[1];
  const double arithmetic = of_coordinates[0] + sizes.coordinate * of_weight[0];
  const double max_alphas = ALPHA_ROUNDINGS_PER_LEVEL * degree * unit;
  return arithmetic + (alphas < max_alphas ? alphas : max_alphas) <=
         (BUDGET_PER_LEVEL * degree + BUDGET_BASE) * unit;
}

BT_INLINE span_frame frame_at(const span_frames *frames, size_t i) {
  return (span_frame){frames->centres[i], frames->units[i], frames->radii[i]};
}

BT_INLINE bt_grade prepare_span(const bt_curve_data *curve, curve_variant variant, size_t span,
                                const span_frames *frames, size_t i) {
  const span_sizes sizes = sizes_of(curve, variant, curve->axis.first[span]);
  if (!is_well_scaled(sizes, variant.rational, BT_SAFE_MAX, MAX_SPREAD_DE_BOOR))
    return BT_GRADE_REFERENCE;
  if (!curve->polynomials[0].coefficients)
    return BT_GRADE_DE_BOOR;
  if (!store_polynomial(curve, variant, span, frame_at(frames, i), sizes, true) ||
      !is_well_scaled(sizes, variant.rational, BT_SAFE_MAX, MAX_SPREAD_HORNER))
    return BT_GRADE_DE_BOOR;
  return frames->fit_floats >> i & 1 &&
                 is_well_scaled(sizes, variant.rational, FLOAT_SAFE_MAX, MAX_SPREAD_HORNER_F32)
             ? BT_GRADE_HORNER_F32
             : BT_GRADE_HORNER;
}

/* Up to degree 3 and with no weights, the worst that a centred span can do is 35.2 roundings of the
 * 36 that its alphas leave. So if its points are of moderate size, it passes prepare_span() without
 * a count. */
BT_INLINE uint64_t spans_sure_to_pass(const bt_curve_data *curve, curve_variant variant,
                                      size_t first, size_t n, const span_frames *frames) {
  if (!variant.fixed_degree || variant.degree > 3 || variant.rational)
    return 0;
  const size_t end = (curve->axis.first[first + n - 1] + variant.degree + 1) * variant.dim;
  wide largest = wide_splat(0);
  for (size_t i = curve->axis.first[first] * variant.dim; i < end; i += LANES)
    largest = wide_max(wide_abs(wide_load(curve->points + i)), largest);
  const bool moderate =
      wide_within_mask(largest, wide_splat(-1), wide_splat(FLOAT_SAFE_MAX)) == ALL_LANES;
  return moderate ? frames->centred : 0;
}

BT_INLINE void prepare(const bt_curve_data *curve, int degree, int dim, bool rational,
                       uint32_t begin, uint32_t end, uint8_t *grades) {
  const curve_variant variant = variant_for(curve, degree, dim, rational);
  for (size_t first = begin; first < end; first += BT_CHUNK) {
    const size_t n = bt_min_size(BT_CHUNK, end - first);
    span_frames frames;
    frames.centred = 0;
    frames.fit_floats = 0;
    if (curve->polynomials[0].coefficients)
      make_frames(curve, first, n, &frames);
    const uint64_t sure = spans_sure_to_pass(curve, variant, first, n, &frames);
    for (uint64_t left = sure & bt_low_bits(n); left; left &= left - 1) {
      const size_t i = (size_t)__builtin_ctzll(left);
      store_polynomial(curve, variant, first + i, frame_at(&frames, i), (span_sizes){0, 1, 1},
                       false);
      grades[first + i] = (uint8_t)(BT_GRADE_HORNER + (frames.fit_floats >> i & 1));
    }
    for (uint64_t left = ~sure & bt_low_bits(n); left; left &= left - 1) {
      const size_t i = (size_t)__builtin_ctzll(left);
      grades[first + i] = (uint8_t)prepare_span(curve, variant, first + i, &frames, i);
    }
  }
}

/* A function for each form, so that none pays for another's stack frame. */
#define DEFINE_PREPARE(degree, dim, rational)                                                      \
  static void prepare_##degree##_##dim##_##rational(const bt_curve_data *curve, uint32_t begin,    \
                                                    uint32_t end, uint8_t *grades) {               \
    prepare(curve, degree, dim, rational, begin, end, grades);                                     \
  }
#define LIST_PREPARE(degree, dim, rational)                                                        \
  [degree][(dim) == 3][rational] = prepare_##degree##_##dim##_##rational,

/* clang-format off */
#define FOR_FORMS_OF(X, degree) X(degree, 0, 0) X(degree, 0, 1) X(degree, 3, 0) X(degree, 3, 1)
#define FOR_FORMS(X) FOR_FORMS_OF(X, 0) FOR_FORMS_OF(X, 1) FOR_FORMS_OF(X, 2) FOR_FORMS_OF(X, 3)
/* clang-format on */

FOR_FORMS(DEFINE_PREPARE)

void BT_FOR_ISA(bt_prepare)(const bt_curve_data *curve, uint32_t begin, uint32_t end,
                            uint8_t *grades) {
  enum { DEGREES = 4 }; /* the first stands for any other, as does the first dimension */
  static bt_prepare_fn *const forms[DEGREES][2][2] = {FOR_FORMS(LIST_PREPARE)};
  const int degree = curve->axis.degree < DEGREES ? curve->axis.degree : 0;
  forms[degree][curve->dim == 3][curve->weights != NULL](curve, begin, end, grades);
}
