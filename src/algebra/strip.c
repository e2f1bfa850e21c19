/* Strips to and from curves and surfaces. */
#include "algebra/strip.h"
#include "algebra/bezier.h"

batten_status bt_strip_allocate(const bt_strip *model, size_t degree, size_t count,
                                bt_strip *strip) {
  const size_t knot_count = bt_size_add(count, degree + 1);
  double *block =
      bt_allocate(bt_size_add(knot_count, bt_size_mul(count, model->width)), sizeof *block);
  if (!block)
    return BATTEN_NO_MEMORY;
  *strip = *model;
  strip->degree = degree, strip->count = count, strip->knots = block,
  strip->rows = block + knot_count;
  return BATTEN_OK;
}

void bt_strip_replace(bt_strip *strip, bt_strip *result) {
  bt_release(strip->knots);
  *strip = *result;
}

/* Where point `across` of row i stands in a surface's arrays. */
static size_t place_in_net(const bt_strip *strip, batten_direction direction, size_t i,
                           size_t across, size_t lines) {
  return direction == BATTEN_ALONG_U ? i * lines + across : across * strip->count + i;
}

batten_status bt_strip_of_surface(const batten_surface_desc *surface, batten_direction direction,
                                  bt_strip *strip) {
  *strip = (bt_strip){0};
  if ((unsigned)direction > BATTEN_ALONG_V)
    return bt_invalid("direction = %d is not a batten_direction", (int)direction);
  const batten_axis *axis = direction == BATTEN_ALONG_U ? &surface->u : &surface->v;
  const size_t lines = direction == BATTEN_ALONG_U ? surface->v.count : surface->u.count;
  const size_t dim = (size_t)surface->dim, step = dim + (surface->weights != NULL);
  const bt_strip model = {
      .dim = dim, .width = lines * step, .rational = surface->weights, .outside = axis->outside};
  BT_TRY(bt_strip_allocate(&model, (size_t)axis->degree, axis->count, strip));
  memcpy(strip->knots, axis->knots, axis->knot_count * sizeof(double));
  for (size_t i = 0; i < strip->count; i++) {
    for (size_t line = 0; line < lines; line++) {
      const size_t place = place_in_net(strip, direction, i, line, lines);
      memcpy(bt_row(strip, i) + line * step, surface->points + place * dim, dim * sizeof(double));
      if (surface->weights)
        bt_row(strip, i)[line * step + dim] = surface->weights[place];
    }
  }
  return BATTEN_OK;
}

batten_status bt_strip_of_curve(const batten_curve *curve, bt_strip *strip) {
  *strip = (bt_strip){0};
  BT_REQUIRE(curve);
  const batten_curve_desc desc = batten_curve_describe(curve);
  const batten_surface_desc thin = bt_curve_as_surface(&desc);
  return bt_strip_of_surface(&thin, BATTEN_ALONG_U, strip);
}

batten_status bt_strip_make_rational(bt_strip *strip) {
  if (strip->rational)
    return BATTEN_OK;
  bt_strip weighted = *strip;
  weighted.rational = true, weighted.width++;
  BT_TRY(bt_strip_allocate(&weighted, strip->degree, strip->count, &weighted));
  memcpy(weighted.knots, strip->knots, bt_knot_count(strip) * sizeof(double));
  for (size_t i = 0; i < strip->count; i++) {
    memcpy(bt_row(&weighted, i), bt_row(strip, i), strip->width * sizeof(double));
    bt_row(&weighted, i)[strip->dim] = 1;
  }
  bt_strip_replace(strip, &weighted);
  return BATTEN_OK;
}

/* Sets the points and weights of `desc`: the rows themselves, or a copy that the caller releases.
 */
static batten_status unpack(const bt_strip *strip, batten_direction direction,
                            batten_surface_desc *desc, double **copy) {
  const size_t dim = strip->dim, step = dim + strip->rational, lines = strip->width / step;
  *(direction == BATTEN_ALONG_U ? &desc->u : &desc->v) = (batten_axis){
      (int)strip->degree, strip->count, strip->knots, bt_knot_count(strip), strip->outside};
  desc->dim = (int)dim, desc->points = strip->rows;
  if (!strip->rational && direction == BATTEN_ALONG_U)
    return BATTEN_OK;
  double *points = *copy = bt_allocate(strip->count, strip->width * sizeof *points);
  if (!points)
    return BATTEN_NO_MEMORY;
  double *weights = points + strip->count * lines * dim;
  for (size_t i = 0; i < strip->count; i++) {
    for (size_t line = 0; line < lines; line++) {
      const size_t place = place_in_net(strip, direction, i, line, lines);
      memcpy(points + place * dim, bt_row(strip, i) + line * step, dim * sizeof *points);
      if (strip->rational)
        weights[place] = bt_row(strip, i)[line * step + dim];
    }
  }
  desc->points = points, desc->weights = strip->rational ? weights : NULL;
  return BATTEN_OK;
}

static batten_status finish(bt_strip *strip, batten_status status, batten_direction direction,
                            batten_axis across, batten_curve **curve, batten_surface **surface) {
  batten_surface_desc desc = {.u = across, .v = across};
  double *copy = NULL;
  if (curve)
    *curve = NULL;
  if (surface)
    *surface = NULL;
  status = status             ? status
           : curve || surface ? unpack(strip, direction, &desc, &copy)
                              : bt_invalid("out is NULL");
  if (status == BATTEN_OK)
    status = curve ? batten_curve_create(
                         &(batten_curve_desc){desc.u, desc.dim, desc.points, desc.weights}, curve)
                   : batten_surface_create(&desc, surface);
  bt_release(copy);
  bt_release(strip->knots);
  return status;
}

batten_status bt_strip_to_curve(bt_strip *strip, batten_status outcome, batten_curve **out) {
  return finish(strip, outcome, BATTEN_ALONG_U, (batten_axis){0}, out, NULL);
}

batten_status bt_strip_to_surface(bt_strip *strip, batten_status outcome,
                                  batten_direction direction, batten_axis across,
                                  batten_surface **out) {
  return finish(strip, outcome, direction, across, NULL, out);
}
