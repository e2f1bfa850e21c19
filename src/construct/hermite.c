/* Curves whose control points follow from their data with no system to solve: cubic Hermite
 * splines, with given tangents or those of a local rule, and chains of Bézier pieces. */
#include "construct/sites.h"
#include "construct/tangents.h"
#include "core/vec3.h"
#include "spline/axis.h"
#include "spline/net.h"

typedef struct {
  const batten_data *data;
  const double *tangents; /* or else the rule's */
  bt_tangent_rule *rule;
  bool closed;
  bt_sites sites;
  double *slopes; /* of one coordinate, with their margins, and then its tangents */
} hermite_input;

static double value_at(const hermite_input *input, const double *values, size_t site, size_t c) {
  return values[input->sites.rows[site] * (size_t)input->data->dim + c];
}

static double interval_after(const hermite_input *input, size_t site) {
  return input->sites.parameters[site + 1] - input->sites.parameters[site];
}

static const double *find_tangents(const hermite_input *input, size_t c) {
  const size_t last = input->sites.count - 1;
  double *slopes = input->slopes + BT_SLOPE_MARGIN;
  double *tangents = slopes + last + BT_SLOPE_MARGIN;
  if (input->tangents) {
    for (size_t site = 0; site <= last; site++)
      tangents[site] = value_at(input, input->tangents, site, c);
    return tangents;
  }
  for (size_t site = 0; site < last; site++)
    slopes[site] = (value_at(input, input->data->points, site + 1, c) -
                    value_at(input, input->data->points, site, c)) /
                   interval_after(input, site);
  if (last > 1) {
    input->rule(&(bt_chords){last, input->sites.parameters, slopes, input->closed}, tangents);
  } else {
    tangents[0] = slopes[0];
    tangents[1] = slopes[0];
  }
  return tangents;
}

/* The control point a third of the way to the neighbouring site. */
static double handle_towards(const hermite_input *input, size_t site, size_t neighbour, size_t c,
                             double tangent) {
  const double *u = input->sites.parameters;
  const double point = value_at(input, input->data->points, site, c);
  const double handle = point + tangent * (u[neighbour] - u[site]) / 3;
  if (input->rule != bt_monotone_tangents)
    return handle;
  const double other = value_at(input, input->data->points, neighbour, c);
  return bt_clamp(handle, fmin(point, other), fmax(point, other)); /* against rounding */
}

/* With every inner knot double, a site is implied by the two control points beside it. */
static batten_status fill_hermite(hermite_input *input, bt_spline1d *spline) {
  BT_TRY(bt_find_sites(input->data,
                       (bt_site_rules){.distinct = true, .closed = input->closed, .lines = 1},
                       &input->sites));
  const size_t n = input->sites.count;
  const size_t dim = (size_t)input->data->dim;
  const bt_spline1d layout = {.dim = dim,
                              .width = dim,
                              .outside =
                                  input->closed ? BATTEN_OUTSIDE_WRAP : BATTEN_OUTSIDE_CLAMP};
  BT_TRY(bt_spline1d_allocate(&layout, 3, 2 * n, spline));
  for (size_t i = 0; i < bt_knot_count(spline); i++)
    spline->knots[i] = input->sites.parameters[bt_min_size(bt_max_size(i / 2, 1) - 1, n - 1)];
  input->slopes = bt_allocate(2 * (n + BT_SLOPE_MARGIN), sizeof *input->slopes);
  if (!input->slopes)
    return BATTEN_NO_MEMORY;
  for (size_t c = 0; c < dim; c++) {
    const double *tangents = find_tangents(input, c);
    for (size_t site = 0; site < n; site++) {
      if (!isfinite(tangents[site]))
        return bt_invalid("row %u: the tangent is not finite", input->sites.rows[site]);
      const double point = value_at(input, input->data->points, site, c);
      bt_row(spline, 2 * site)[c] =
          site > 0 ? handle_towards(input, site, site - 1, c, tangents[site]) : point;
      bt_row(spline, 2 * site + 1)[c] =
          site + 1 < n ? handle_towards(input, site, site + 1, c, tangents[site]) : point;
    }
  }
  return BATTEN_OK;
}

static batten_status create_hermite(hermite_input input, batten_status status, batten_curve **out) {
  bt_spline1d spline = {0};
  status = status ? status : fill_hermite(&input, &spline);
  bt_release(input.sites.parameters);
  bt_release(input.slopes);
  return bt_spline1d_to_curve(&spline, status, out);
}

batten_status batten_curve_hermite(const batten_data *data, const double *tangents,
                                   batten_curve **out) {
  return create_hermite((hermite_input){.data = data, .tangents = tangents},
                        tangents ? BATTEN_OK : bt_invalid("tangents is NULL"), out);
}

static batten_status create_by_rule(const batten_data *data, bt_tangent_rule *rule, int closed,
                                    batten_curve **out) {
  return create_hermite((hermite_input){.data = data, .rule = rule, .closed = closed}, BATTEN_OK,
                        out);
}

batten_status batten_curve_catmull_rom(const batten_data *data, int closed, batten_curve **out) {
  return create_by_rule(data, bt_bessel_tangents, closed, out);
}

batten_status batten_curve_monotone(const batten_data *data, int closed, batten_curve **out) {
  return create_by_rule(data, bt_monotone_tangents, closed, out);
}

batten_status batten_curve_akima(const batten_data *data, int closed, batten_curve **out) {
  return create_by_rule(data, bt_akima_tangents, closed, out);
}

batten_status batten_curve_modified_akima(const batten_data *data, int closed, batten_curve **out) {
  return create_by_rule(data, bt_modified_akima_tangents, closed, out);
}

static batten_status fill_chain(int degree, size_t pieces, int dim, const double *points,
                                bt_spline1d *spline) {
  if (degree < 1)
    return bt_invalid("degree = %d is less than 1", degree);
  const size_t p = (size_t)degree;
  const size_t count = bt_size_add(bt_size_mul(pieces, p), 1);
  BT_TRY(bt_axis_check(&(batten_axis){.degree = degree, .count = count}, ""));
  BT_TRY(bt_net_check(count, dim, points, NULL));
  BT_TRY(bt_spline1d_allocate(&(bt_spline1d){.dim = (size_t)dim, .width = (size_t)dim}, p, count,
                              spline));
  for (size_t i = 0; i < bt_knot_count(spline); i++)
    spline->knots[i] = (double)bt_min_size((bt_max_size(i, 1) - 1) / p, pieces);
  memcpy(spline->rows, points, count * spline->width * sizeof *points);
  return BATTEN_OK;
}

batten_status batten_curve_bezier_chain(int degree, size_t pieces, int dim, const double *points,
                                        batten_curve **out) {
  bt_spline1d spline = {0};
  const batten_status status = fill_chain(degree, pieces, dim, points, &spline);
  return bt_spline1d_to_curve(&spline, status, out);
}
