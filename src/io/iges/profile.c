/* The curves that surfaces are swept from, each as one spline. */
#include "io/iges/geometry.h"
#include <math.h>

static batten_status trim_to_range(bt_iges_part *part) {
  batten_curve *whole = part->curve;
  const batten_status status =
      batten_curve_part(whole, part->range[0], part->range[1], &part->curve);
  batten_curve_destroy(whole);
  return status ? status : bt_iges_ensure_stretches(part);
}

/* A composite curve's parameter starts at 0, and runs on through those of its parts. */
static batten_status join(const bt_array *parts, bool composite, bt_array *curves,
                          bt_iges_part *whole) {
  if (parts->count == 0)
    return bt_invalid("a composite curve has no parts");
  double from = 0, to = ((bt_iges_part *)parts->items)->range[0];
  for (bt_iges_part *part = parts->items; part < (bt_iges_part *)parts->items + parts->count;
       part++) {
    BT_TRY(trim_to_range(part));
    BT_TRY(bt_array_append(curves, (const void *)&part->curve, 1, sizeof(batten_curve *)));
    for (size_t i = 0; i < part->stretches.count; i++) {
      bt_iges_stretch next = ((bt_iges_stretch *)part->stretches.items)[i];
      for (int side = 0; side < 2 && composite; side++) {
        double *ends = side ? next.to : next.from, *reached = side ? &to : &from;
        ends[1] = *reached + (ends[1] - ends[0]), ends[0] = *reached, *reached = ends[1];
      }
      BT_TRY(bt_array_append(&whole->stretches, &next, 1, sizeof next));
    }
  }
  BT_TRY(batten_curve_join(curves->items, curves->count, &whole->curve));
  bt_iges_fit_range(batten_curve_describe(whole->curve).u, whole->range);
  return BATTEN_OK;
}

batten_status bt_iges_read_whole_curve(bt_iges_file *file, double pointer, bt_iges_part *whole) {
  bt_array parts = {0}, curves = {0};
  const bt_iges_entity *entity = bt_iges_find(file, pointer);
  const bt_affine in_place = bt_affine_identity();
  batten_status status = bt_iges_read_curve(file, pointer, &in_place, 3, &parts);
  status = status ? status : join(&parts, entity && entity->type == 102, &curves, whole);
  bt_iges_release_parts(&parts);
  bt_array_release(&curves);
  return status;
}

enum { SAMPLES = 1025 };

static batten_status sample(const bt_iges_part *rail, bool by_length, bool reversed,
                            double *points) {
  if (by_length) {
    batten_ruler *ruler;
    double length;
    BT_TRY(batten_curve_length(rail->curve, rail->range[0], rail->range[1], 0, &length));
    BT_TRY(batten_ruler_create(rail->curve, 1e-10 * length, &ruler));
    const batten_status status = batten_ruler_eval(ruler, NULL, SAMPLES, points, NULL);
    batten_ruler_destroy(ruler);
    return status;
  }
  const bt_iges_stretch *first = rail->stretches.items, *last = first + rail->stretches.count - 1;
  double u[SAMPLES];
  for (size_t i = 0; i < SAMPLES; i++) {
    u[i] = bt_iges_map(&rail->stretches,
                       batten_sample_parameter(first->from[0], last->from[1], SAMPLES,
                                               reversed ? SAMPLES - 1 - i : i));
    u[i] = reversed ? rail->range[0] + (rail->range[1] - u[i]) : u[i];
  }
  return batten_curve_eval(rail->curve, u, SAMPLES, points, NULL);
}

/* A copy is of no use if it rounds off a corner, so it is checked against the points left out. */
static batten_status resample(bt_iges_part *rail, bool by_length, bool reversed) {
  double points[SAMPLES][3], kept[SAMPLES / 2 + 1][3], size = 0, error = 0;
  BT_TRY(sample(rail, by_length, reversed, points[0]));
  for (size_t i = 0; i < SAMPLES; i += 2)
    memcpy(kept[i / 2], points[i], sizeof *points);
  bt_iges_release_part(rail);
  const batten_data data = {SAMPLES / 2 + 1, 3, kept[0], NULL, BATTEN_SPACING_UNIFORM};
  BT_TRY(batten_curve_interpolate(&data, NULL, &rail->curve));
  for (size_t i = 1; i < SAMPLES; i += 2) {
    double between[3];
    BT_TRY(batten_curve_point(rail->curve, 0.5 * (double)i, between));
    for (size_t c = 0; c < 3; c++)
      size = fmax(fabs(points[i][c] - points[0][c]), size),
      error = fmax(fabs(between[c] - points[i][c]), error);
  }
  if (error > 1e-6 * size)
    return bt_unsupported(
        "its rails pair off by length or angle, and are not smooth enough to be read so");
  rail->range[0] = 0, rail->range[1] = (double)(data.count - 1);
  return bt_iges_ensure_stretches(rail);
}

batten_status bt_iges_resample_rails(bt_iges_part *rails, bool by_length, bool reversed) {
  BT_TRY(resample(rails, by_length, false));
  return resample(rails + 1, by_length, reversed);
}
