/* A polynomial in Bernstein form lies in the convex hull of its coefficients, and those of its
 * derivative are their differences. A rational patch S = A / w has S_u = N / w^2, where
 * N = A_u w - A w_u is such a polynomial, and so S_uv = N_v / w^2 - 2 S_u w_v / w. Multiplying N
 * out lets its terms cancel, as they do all along an extrusion. */
#include "tessellate/patch_bounds.h"
#include "binomial.h"

/* Unlike bt_max, keeps a NaN in either, so that overflow proves nothing. */
BT_INLINE double larger(double a, double b) { return a > b || isnan(a) ? a : b; }

/* The longest derivative, taken once in each of two directions. */
static double second_difference(const bt_bezier_patch *patch, int first, int second) {
  const size_t strides[] = {patch->degrees[1] + 1, 1};
  size_t counts[] = {patch->degrees[0] + 1, patch->degrees[1] + 1};
  const size_t outer = --counts[first];
  if (outer == 0)
    return 0;
  const size_t inner = --counts[second];
  double longest = 0;
  for (size_t i = 0; i < counts[0]; i++) {
    for (size_t j = 0; j < counts[1]; j++) {
      const bt_homogeneous *near = patch->net + i * strides[0] + j;
      const bt_homogeneous *far = near + strides[first];
      const bt_vec3 difference = bt_sub(bt_sub(far[strides[second]].weighted, far->weighted),
                                        bt_sub(near[strides[second]].weighted, near->weighted));
      longest = larger(longest, bt_dot(difference, difference));
    }
  }
  return (double)(outer * inner) * sqrt(longest);
}

bt_second_derivatives bt_bound_polynomial_patch(const bt_bezier_patch *patch) {
  return (bt_second_derivatives){second_difference(patch, 0, 0), second_difference(patch, 0, 1),
                                 second_difference(patch, 1, 1)};
}

/* N for one direction. It has no terms if the degree in that direction is 0. */
typedef struct {
  size_t counts[2];
  bt_vec3 *terms;
  double size, slopes[2]; /* the most of its length, and of its two derivatives' */
} numerator;

static void add_term(numerator *sum, size_t i, size_t j, bt_vec3 term, double factor) {
  bt_vec3 *total = sum->terms + i * sum->counts[1] + j;
  *total = bt_add(*total, bt_scale(term, factor));
}

/* Each pair of control points gives a term, since B_i' B_k - B_i B_k' is (i - k) times a product of
 * powers. The terms still lack their own binomials. */
static void multiply_out(const bt_bezier_patch *patch, numerator sums[2]) {
  const size_t columns = patch->degrees[1] + 1;
  double binomials[2][BT_MAX_BOUNDED_DEGREE + 1];
  for (int dir = 0; dir < 2; dir++)
    for (size_t i = 0; i <= patch->degrees[dir]; i++)
      binomials[dir][i] = bt_binomial(patch->degrees[dir], i);
  for (size_t i = 0; i <= patch->degrees[0]; i++) {
    for (size_t j = 0; j < columns; j++) {
      const bt_homogeneous a = patch->net[i * columns + j];
      for (size_t k = 0; k <= i; k++) {
        for (size_t l = 0; l < (k < i ? columns : j); l++) {
          const bt_homogeneous b = patch->net[k * columns + l];
          const bt_vec3 term =
              bt_sub(bt_scale(a.weighted, b.weight), bt_scale(b.weighted, a.weight));
          const double factor =
              binomials[0][i] * binomials[1][j] * binomials[0][k] * binomials[1][l];
          if (i != k)
            add_term(sums, i + k - 1, j + l, term, factor * ((double)i - (double)k));
          if (j != l)
            add_term(sums + 1, i + k, j + l - 1, term, factor * ((double)j - (double)l));
        }
      }
    }
  }
}

static void measure(numerator *sum) {
  const size_t *counts = sum->counts;
  double binomials[2 * BT_MAX_BOUNDED_DEGREE + 1];
  for (size_t j = 0; j < counts[1]; j++)
    binomials[j] = bt_binomial(counts[1] - 1, j);
  for (size_t i = 0; i < counts[0]; i++) {
    const double binomial = bt_binomial(counts[0] - 1, i);
    for (size_t j = 0; j < counts[1]; j++) {
      bt_vec3 *term = sum->terms + i * counts[1] + j;
      *term = bt_scale(*term, 1 / (binomial * binomials[j]));
      const bt_vec3 steps[] = {bt_sub(*term, *(term - (i > 0 ? counts[1] : 0))),
                               bt_sub(*term, *(term - (j > 0)))};
      sum->size = larger(sum->size, bt_dot(*term, *term));
      for (int dir = 0; dir < 2; dir++)
        sum->slopes[dir] = larger(sum->slopes[dir], bt_dot(steps[dir], steps[dir]));
    }
  }
  sum->size = sqrt(sum->size);
  for (int dir = 0; dir < 2; dir++)
    sum->slopes[dir] = ((double)counts[dir] - 1) * sqrt(sum->slopes[dir]);
}

/* Returns the least weight, and sets the most of each of the weight's derivatives over it. */
static double measure_weights(const bt_bezier_patch *patch, double rates[2]) {
  const size_t columns = patch->degrees[1] + 1;
  double least = INFINITY;
  double steps[2] = {0};
  for (size_t i = 0; i <= patch->degrees[0]; i++) {
    for (size_t j = 0; j < columns; j++) {
      const bt_homogeneous *point = patch->net + i * columns + j;
      least = bt_min(point->weight, least);
      steps[0] = larger(steps[0], fabs(point->weight - (point - (i > 0 ? columns : 0))->weight));
      steps[1] = larger(steps[1], fabs(point->weight - (point - (j > 0))->weight));
    }
  }
  for (int dir = 0; dir < 2; dir++)
    rates[dir] = (double)patch->degrees[dir] * steps[dir] / least;
  return least;
}

bt_second_derivatives bt_bound_rational_patch(const bt_bezier_patch *patch, bt_vec3 *scratch) {
  const size_t *degrees = patch->degrees;
  const size_t room = bt_rational_patch_scratch(degrees);
  memset(scratch, 0, room * sizeof *scratch);
  numerator sums[] = {
      {{degrees[0] ? 2 * degrees[0] - 1 : 0, 2 * degrees[1] + 1}, .terms = scratch},
      {{2 * degrees[0] + 1, degrees[1] ? 2 * degrees[1] - 1 : 0}, .terms = scratch + room / 2}};
  multiply_out(patch, sums);
  double rates[2];
  const double least = measure_weights(patch, rates);
  double second[2][2];
  for (int dir = 0; dir < 2; dir++) {
    measure(sums + dir);
    for (int other = 0; other < 2; other++)
      second[dir][other] =
          (sums[dir].slopes[other] + 2 * rates[other] * sums[dir].size) / (least * least);
  }
  return (bt_second_derivatives){second[0][0], bt_min(second[0][1], second[1][0]), second[1][1]};
}
