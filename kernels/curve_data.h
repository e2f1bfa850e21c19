/* A curve as kernels see it, and the signatures of the curve kernels. */
#ifndef BT_CURVE_DATA_H
#define BT_CURVE_DATA_H

#include "axis_data.h"

enum { BT_MAX_HORNER_DEGREE = 15 }; /* above it, making the polynomials costs more than it saves */

/* The fastest arithmetic that is safe on a span. Each grade allows those below it. */
typedef enum {
  BT_GRADE_REFERENCE, /* magnitudes so extreme that the vector kernels could overflow */
  BT_GRADE_DE_BOOR,
  BT_GRADE_HORNER,
  BT_GRADE_HORNER_F32,
  BT_GRADES
} bt_grade;

/* Each span's polynomial in t = u * scale + offset, in floats or in doubles. */
typedef struct {
  void *frames;       /* scale and offset for each span */
  void *coefficients; /* degree + 1 rows of bt_pitch() values for each span, constant term first */
} bt_polynomials;

typedef struct {
  bt_axis_data axis;
  int dim;
  const double *points, *weights; /* as given */
  /* What de Boor's algorithm blends: `points` itself, or for NURBS rows of bt_pitch() values that
   * hold the weighted point and, last of all, the weight. */
  const double *net;
  /* 1 / (knots[i + gap] - knots[i]) at (gap - 1) * reciprocal_row + i, for gaps up to the degree */
  const double *reciprocals;
  size_t reciprocal_row;
  bt_polynomials polynomials[2]; /* indexed by `single`; NULL where Horner's rule is never used */
} bt_curve_data;

BT_INLINE size_t bt_pitch(int dim, bool rational) {
  return !rational && dim <= 2 ? (size_t)dim : bt_round_up((size_t)dim + rational, 4);
}

/* Three coordinates leave a column spare. It repeats the span's frame as a polynomial, offset then
 * scale, which saves scattered points a load. */
BT_INLINE bool bt_rows_hold_frame(int dim, bool rational) { return dim == 3 && !rational; }

BT_INLINE size_t bt_net_pitch(int dim, bool rational) {
  return rational ? bt_pitch(dim, true) : (size_t)dim;
}

/* Derivatives lowest to highest go, one behind the other, into each output. */
typedef struct {
  bt_sink sink;
  int lowest, highest;
} bt_curve_out;

typedef void bt_scatter_fn(const bt_curve_data *curve, const uint32_t *spans, const void *u,
                           size_t n, const bt_curve_out *out);

/* Parameters are of the kernel's own precision. A double kernel can also write floats. */
typedef struct {
  /* Evaluates the leading parameters that lie strictly inside `span`, with the span's data in
   * registers, and returns how many. It does none if n is less than a vector, and may leave wrong
   * values in the other outputs below n. NULL where there is no such kernel. */
  size_t (*run)(const bt_curve_data *curve, uint32_t span, const void *u, size_t n,
                const bt_curve_out *out);
  /* Evaluates each parameter on the span given for it, with the same bits as `run`. */
  bt_scatter_fn *scatter;
  /* Evaluates all the parameters, with those bits too, stepping through every span from `span`,
   * which is not past the first one's. It returns false and writes nothing unless each is below the
   * next, they are more than a vector, and it has code for the sink. NULL as for `run`. */
  bool (*sweep)(const bt_curve_data *curve, uint32_t span, const void *u, size_t n,
                const bt_sink *sink);
} bt_curve_kernel;

/* A family is an array of kernels, one for each variant: a degree, a dimension, rational or
 * not. Slot 0 of degree and of dimension holds the general kernel. */
enum { BT_DEGREE_SLOTS = 6, BT_DIM_SLOTS = 5, BT_VARIANTS = BT_DEGREE_SLOTS * BT_DIM_SLOTS * 2 };

#define BT_VARIANT_AT(degree, dim, rational) (((degree)*BT_DIM_SLOTS + (dim)) * 2 + (rational))

BT_INLINE int bt_variant_of(int degree, int dim, bool rational) {
  return BT_VARIANT_AT(degree < BT_DEGREE_SLOTS ? degree : 0, dim < BT_DIM_SLOTS ? dim : 0,
                       rational);
}

/* Fills a curve's reciprocals: `degree` rows of `row` values. It overruns them, and the knots. */
typedef void bt_reciprocals_fn(const double *knots, int degree, size_t row, double *reciprocals);

/* Makes the polynomials of spans begin to end - 1, and sets grades[span] for each. */
typedef void bt_prepare_fn(const bt_curve_data *curve, uint32_t begin, uint32_t end,
                           uint8_t *grades);

#endif
