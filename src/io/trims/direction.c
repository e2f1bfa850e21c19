#include "io/trims/direction.h"

/* Of the domain. A smaller gap is rounding, and so is a smaller gain from turning a trim. */
#define ROUNDING 1e-14

static batten_status find_ends(const batten_trim *trim, bt_vec3 ends[2]) {
  const batten_curve_desc desc = batten_curve_describe(trim->curve);
  if (desc.dim < 2)
    return bt_invalid("a trim needs two coordinates, u and v");
  const bool is_whole = trim->range[0] == 0 && trim->range[1] == 0;
  const double domain[] = {desc.u.knots[desc.u.degree], desc.u.knots[desc.u.count]};
  const double range[] = {bt_min(trim->range[0], trim->range[1]),
                          bt_max(trim->range[0], trim->range[1])};
  double *point = bt_allocate((size_t)desc.dim, sizeof *point);
  batten_status status = point ? BATTEN_OK : BATTEN_NO_MEMORY;
  for (int i = 0; i < 2 && status == BATTEN_OK; i++) {
    status = batten_curve_point(
        trim->curve, is_whole ? domain[i] : bt_clamp(range[i], domain[0], domain[1]), point);
    ends[i] = bt_vec3_padded(point, 2);
  }
  bt_release(point);
  return status;
}

static double length_of(batten_axis axis) {
  return axis.knots[axis.count] - axis.knots[axis.degree];
}

static double gap_between(bt_vec3 a, bt_vec3 b, const batten_surface_desc *surface) {
  return hypot((a.x - b.x) / length_of(surface->u), (a.y - b.y) / length_of(surface->v));
}

static double gap_to_ends(bt_vec3 point, const bt_vec3 ends[2],
                          const batten_surface_desc *surface) {
  return bt_min(gap_between(point, ends[0], surface), gap_between(point, ends[1], surface));
}

batten_status bt_find_loop_course(const batten_loop *loop, const batten_surface *surface,
                                  bt_loop_course *course) {
  const batten_surface_desc desc = batten_surface_describe(surface);
  for (size_t i = 0; i < loop->count; i++) {
    bt_vec3 ends[2], next[2];
    BT_TRY(find_ends(loop->trims + i, ends));
    double gain = 0;
    if (i > 0) {
      gain = gap_between(course->end, ends[0], &desc) - gap_between(course->end, ends[1], &desc);
    } else if (loop->count > 1) {
      BT_TRY(find_ends(loop->trims + 1, next));
      gain = gap_to_ends(ends[1], next, &desc) - gap_to_ends(ends[0], next, &desc);
    }
    const bool is_backward = gain > ROUNDING;
    BT_TRY(BT_PUSH(course->backward, is_backward));
    course->start = i == 0 ? ends[is_backward] : course->start;
    course->end = ends[!is_backward];
  }
  course->is_open = gap_between(course->end, course->start, &desc) > ROUNDING;
  return BATTEN_OK;
}
