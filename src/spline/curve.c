/* Creating a curve and moving its control points. */
#include "spline/curve.h"
#include "core/dispatch.h"
#include "core/error.h"

/* Beyond the caches, polynomials save little and would treble a curve's memory. */
enum { MAX_COEFFICIENTS = 1 << 22 };

/* Horner's rule pays while at most one span in so many must be redone by de Boor's algorithm. */
enum { SPANS_PER_FALLBACK = 4 };

BT_INLINE size_t count_spans(const batten_axis *axis) {
  const size_t intervals = axis->count - (size_t)axis->degree;
  if (!axis->knots || intervals == 1)
    return intervals;
  const size_t missing = axis->knot_count < axis->count + (size_t)axis->degree + 1;
  const double *knots = axis->knots + axis->degree - missing;
  size_t spans = 0;
  for (size_t i = 0; i < intervals; i++)
    spans += knots[i + 1] > knots[i];
  return spans;
}

/* Of the tables that only vector kernels use. */
typedef struct {
  size_t grades, reciprocals, frames[2], coefficients[2]; /* the first line of each */
  size_t values; /* coefficients in each precision; 0 where Horner's rule is never used */
} table_layout;

BT_INLINE table_layout lay_out_tables(size_t *lines, const batten_curve_desc *desc) {
  const size_t degree = (size_t)desc->u.degree;
  const size_t spans = count_spans(&desc->u);
  table_layout at = {0};
  at.grades = bt_lay_out(lines, spans, sizeof(uint8_t));
  at.reciprocals = bt_lay_out(lines, degree * desc->u.count + BT_PADDING, sizeof(double));
  const size_t values = spans * (degree + 1) * bt_pitch(desc->dim, desc->weights);
  if (BT_UNLIKELY(degree < 1 || degree > BT_MAX_HORNER_DEGREE || values > MAX_COEFFICIENTS))
    return at;
  at.values = values;
  for (int single = 0; single < 2; single++) {
    const size_t size = bt_value_size(single);
    at.frames[single] = bt_lay_out(lines, 2 * (spans + BT_PADDING), size);
    at.coefficients[single] = bt_lay_out(lines, values + BT_PADDING * sizeof(double) / size, size);
  }
  return at;
}

/* Fills in the reciprocals too. */
BT_INLINE void place_tables(batten_curve *curve, const bt_kernels *kernels, table_layout at,
                            bt_line *block) {
  bt_curve_data *data = &curve->data;
  double *reciprocals = (void *)(block + at.reciprocals);
  data->reciprocals = reciprocals;
  data->reciprocal_row = data->axis.count;
  curve->span_grades = (void *)(block + at.grades);
  for (int single = 0; at.values > 0 && single < 2; single++) {
    char *coefficients = (void *)(block + at.coefficients[single]);
    data->polynomials[single] = (bt_polynomials){block + at.frames[single], coefficients};
    memset(coefficients + at.values * bt_value_size(single), 0, BT_PADDING * sizeof(double));
  }
  kernels->reciprocals(data->axis.knots, data->axis.degree, data->reciprocal_row, reciprocals);
}

/* Adds `change` to the count of each span's grade, of which there is at least one. */
BT_INLINE void tally_grades(batten_curve *curve, uint32_t begin, uint32_t end, uint32_t change) {
  const uint8_t *grades = curve->span_grades;
  const uint8_t usual = grades[begin];
  curve->spans_of_grade[usual] += change * (end - begin);
  for (size_t span = (size_t)begin + 1; span < end; span++) {
    if (BT_UNLIKELY(grades[span] != usual)) {
      curve->spans_of_grade[usual] -= change;
      curve->spans_of_grade[grades[span]] += change;
    }
  }
}

BT_INLINE void prepare_spans(batten_curve *curve, const bt_kernels *kernels, uint32_t begin,
                             uint32_t end) {
  kernels->prepare(&curve->data, begin, end, curve->span_grades);
  tally_grades(curve, begin, end, 1);
  bt_grade lowest = BT_GRADE_REFERENCE;
  while (curve->spans_of_grade[lowest] == 0)
    lowest++;
  curve->grade = lowest;
  curve->mostly_horner =
      lowest > BT_GRADE_REFERENCE &&
      curve->spans_of_grade[BT_GRADE_DE_BOOR] <= curve->axis.data.span_count / SPANS_PER_FALLBACK;
}

static void find_end_points(batten_curve *curve) {
  const bt_axis_data *axis = &curve->axis.data;
  const size_t degree = (size_t)axis->degree;
  const size_t dim = (size_t)curve->net.dim;
  const size_t first = axis->first[0];
  const size_t last = axis->first[axis->span_count - 1] + degree;
  const bool start_clamped = degree == 0 || axis->knots[first + 1] >= axis->start;
  const bool end_clamped = degree == 0 || axis->knots[last + degree] <= axis->end;
  curve->start_point = start_clamped ? curve->net.points + first * dim : NULL;
  curve->end_point = end_clamped ? curve->net.points + last * dim : NULL;
}

batten_status batten_curve_create(const batten_curve_desc *desc, batten_curve **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(desc);
  BT_TRY(bt_axis_check(&desc->u, ""));
  BT_TRY(bt_net_check(desc->u.count, desc->dim, desc->points, desc->weights));

  const bt_kernels *kernels = bt_widest_kernels();
  size_t lines = 0;
  bt_lay_out(&lines, sizeof(batten_curve), 1);
  const bt_net_layout net = bt_net_lay_out(&lines, desc->u.count, desc->dim, desc->weights);
  const bt_axis_layout axis = bt_axis_lay_out(&lines, &desc->u, kernels->make_keys);
  const table_layout tables = kernels->prepare ? lay_out_tables(&lines, desc) : (table_layout){0};
  bt_line *block = bt_allocate(lines, sizeof *block);
  if (!block)
    return BATTEN_NO_MEMORY;

  batten_curve *curve = (void *)block;
  bt_axis_fill(&curve->axis, &desc->u, &axis, block);
  bt_net_fill(&curve->net, desc->u.count, desc->dim, desc->points, desc->weights, net, block);
  curve->data.axis = curve->axis.data;
  curve->data.dim = desc->dim;
  curve->data.points = curve->net.points;
  curve->data.weights = curve->net.weights;
  curve->data.net = curve->net.rows;
  curve->data.reciprocals = NULL;
  memset(curve->data.polynomials, 0, sizeof curve->data.polynomials);
  curve->variant = bt_variant_of(desc->u.degree, desc->dim, desc->weights);
  curve->grade = BT_GRADE_REFERENCE;
  curve->mostly_horner = false;
  memset(curve->spans_of_grade, 0, sizeof curve->spans_of_grade);
  if (kernels->prepare && curve->axis.well_scaled) {
    place_tables(curve, kernels, tables, block);
    prepare_spans(curve, kernels, 0, curve->axis.data.span_count);
  }
  find_end_points(curve);
  *out = curve;
  return BATTEN_OK;
}

void batten_curve_destroy(batten_curve *curve) { bt_release(curve); }

batten_curve_desc batten_curve_describe(const batten_curve *curve) {
  if (!curve)
    return (batten_curve_desc){0};
  return (batten_curve_desc){bt_axis_describe(&curve->axis), curve->net.dim, curve->net.points,
                             curve->net.weights};
}

static batten_status set_points(batten_curve *curve, const bt_net_update *update) {
  BT_REQUIRE(curve);
  BT_TRY(bt_net_set(&curve->net, update));
  if (curve->data.reciprocals && update->count > 0) {
    uint32_t begin, end;
    bt_axis_spans_touched(&curve->axis, update->first, update->count, &begin, &end);
    if (begin == end) /* the points act on no span of the domain */
      return BATTEN_OK;
    tally_grades(curve, begin, end, (uint32_t)-1);
    prepare_spans(curve, bt_widest_kernels(), begin, end);
  }
  return BATTEN_OK;
}

batten_status batten_curve_set_points(batten_curve *curve, size_t first, size_t count,
                                      const double *points, const double *weights) {
  return set_points(curve, &(bt_net_update){first, count, points, weights, false});
}

batten_status batten_curve_set_points_f32(batten_curve *curve, size_t first, size_t count,
                                          const float *points, const float *weights) {
  return set_points(curve, &(bt_net_update){first, count, points, weights, true});
}
