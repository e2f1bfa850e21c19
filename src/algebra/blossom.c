/* The blossom, and what is one evaluation of it. */
#include "algebra/strip.h"

void bt_blend_rows(const bt_strip *strip, const double *a, const double *b, double share,
                   double *to) {
  if (share == 0 || share == 1) { /* exactly, whatever the other row holds */
    memmove(to, share == 0 ? a : b, strip->width * sizeof *to);
    return;
  }
  const size_t dim = strip->rational ? strip->dim : strip->width;
  for (size_t at = 0; at < strip->width; at += dim + strip->rational) {
    double pull = share;
    if (strip->rational) {
      const double weight = (1 - share) * a[at + dim] + share * b[at + dim];
      pull = share * b[at + dim] / weight;
      to[at + dim] = a[at + dim] == b[at + dim] ? a[at + dim] : weight;
    }
    for (size_t c = at; c < at + dim; c++)
      to[c] = a[c] + pull * (b[c] - a[c]);
  }
}

size_t bt_find_span(const double *knots, size_t degree, size_t count, double u) {
  size_t low = degree, high = count;
  while (high - low > 1) {
    const size_t middle = (low + high) / 2;
    *(knots[middle] <= u && knots[middle] < knots[count] ? &low : &high) = middle;
  }
  return low;
}

batten_status bt_check_within(const double *knots, size_t degree, size_t count, double u,
                              const char *name) {
  if (u >= knots[degree] && u <= knots[count])
    return BATTEN_OK;
  return bt_invalid("%s = %s is outside the domain [%s, %s]", name, bt_number(u).text,
                    bt_number(knots[degree]).text, bt_number(knots[count]).text);
}

static void triangle(const bt_strip *layout, const double *knots, const double *arguments,
                     double *rows) {
  const size_t degree = layout->degree, width = layout->width;
  for (size_t level = 1; level <= degree; level++) {
    for (size_t j = 0; j + level <= degree; j++) {
      const double left = knots[j + level], right = knots[j + degree + 1];
      double *row = rows + j * width;
      bt_blend_rows(layout, row, row + width, (arguments[degree - level] - left) / (right - left),
                    row);
    }
  }
}

void bt_strip_blossom(const bt_strip *strip, size_t span, const double *arguments,
                      double *scratch) {
  const size_t first = span - strip->degree;
  memcpy(scratch, bt_row(strip, first), (strip->degree + 1) * strip->width * sizeof *scratch);
  triangle(strip, strip->knots + first, arguments, scratch);
}

/* On homogeneous values, since far arguments can take a weight through zero on the way. */
batten_status batten_curve_blossom(const batten_curve *curve, double piece, const double *arguments,
                                   double *point, double *weight) {
  BT_REQUIRE(curve);
  BT_REQUIRE(point);
  const batten_curve_desc desc = batten_curve_describe(curve);
  const size_t degree = (size_t)desc.u.degree, dim = (size_t)desc.dim;
  if (degree > 0)
    BT_REQUIRE(arguments);
  BT_TRY(bt_check_within(desc.u.knots, degree, desc.u.count, piece, "piece"));
  const size_t first = bt_find_span(desc.u.knots, degree, desc.u.count, piece) - degree;
  for (size_t c = 0; c < dim; c++) {
    double rows[BATTEN_MAX_DEGREE + 1][2];
    for (size_t j = 0; j <= degree; j++) {
      rows[j][1] = desc.weights ? desc.weights[first + j] : 1;
      rows[j][0] = desc.points[(first + j) * dim + c] * rows[j][1];
    }
    triangle(&(bt_strip){.degree = degree, .width = 2}, desc.u.knots + first, arguments, rows[0]);
    point[c] = rows[0][0] / rows[0][1];
    if (weight)
      *weight = rows[0][1];
  }
  return BATTEN_OK;
}

/* Turns a strip of lines into the strip of the one line at u. */
static batten_status fix_parameter(bt_strip *strip, const batten_axis *along, double u) {
  BT_TRY(bt_check_within(strip->knots, strip->degree, strip->count, u, "at"));
  double arguments[BATTEN_MAX_DEGREE + 1];
  for (size_t i = 0; i < strip->degree; i++)
    arguments[i] = u;
  bt_strip line = *strip;
  line.width = strip->dim + strip->rational, line.outside = along->outside;
  /* With room for the triangle behind the line's own rows. */
  BT_TRY(
      bt_strip_allocate(&line, (size_t)along->degree, along->count * (strip->degree + 1), &line));
  line.count = along->count;
  memcpy(line.knots, along->knots, along->knot_count * sizeof(double));
  bt_strip_blossom(strip, bt_find_span(strip->knots, strip->degree, strip->count, u), arguments,
                   line.rows);
  bt_strip_replace(strip, &line);
  return BATTEN_OK;
}

batten_status batten_surface_iso_curve(const batten_surface *surface, batten_direction direction,
                                       double at, batten_curve **out) {
  const batten_surface_desc desc = batten_surface_describe(surface);
  bt_strip strip = {0};
  batten_status status = surface
                             ? bt_strip_of_surface(&desc, (batten_direction)(direction ^ 1), &strip)
                             : bt_invalid("surface is NULL");
  status =
      status ? status : fix_parameter(&strip, direction == BATTEN_ALONG_U ? &desc.u : &desc.v, at);
  return bt_strip_to_curve(&strip, status, out);
}
