/* The fine polylines that stand in for edges. */
#include "brep/trace.h"
#include "mesh_measures.h"

Test(trace, has_a_corner_at_each_crease_that_it_crosses_either_way) {
  enum { COUNT = 6 };
  double points[3 * COUNT * COUNT];
  for (size_t k = 0; k < (size_t)COUNT * COUNT; k++) {
    const size_t i = k / COUNT;
    const size_t j = k % COUNT;
    memcpy(points + 3 * k, VALUES((double)i, (double)j, (double)(i % 2 + j % 2)), sizeof(bt_vec3));
  }
  batten_surface *folded =
      surface_of((batten_axis){1, COUNT}, (batten_axis){1, COUNT}, points, NULL);
  for (int way = 0; way < 4; way++) {
    const double *us = way % 2 ? VALUES(0.05, 0.9) : VALUES(0.9, 0.05);
    const double *vs = way / 2 ? VALUES(0.13, 0.72) : VALUES(0.72, 0.13);
    batten_curve *line;
    OK(batten_curve_create(&(batten_curve_desc){{1, 2}, 2, VALUES(us[0], vs[0], us[1], vs[1])},
                           &line));
    const bt_brep_curve curve = {BT_CURVE_ON_SURFACE,
                                 .pcurve = {.surface = folded, .spline = line}};
    bt_trace trace = {0};
    OK(bt_trace_curve(&trace, &curve, VALUES(0, 1), (bt_trace_accuracy){1e-3, 1}));
    size_t corners = 0;
    for (size_t i = 1; i < trace.count; i++) {
      cr_assert(trace.items[i].t > trace.items[i - 1].t);
      corners += i + 1 < trace.count && bt_trace_has_corner(&trace, i, 0, 0);
    }
    cr_assert(corners == 4 + 3 && trace.items[trace.count - 1].t == 1, "%zu", corners);
    BT_RELEASE(trace);
    batten_curve_destroy(line);
  }
  batten_surface_destroy(folded);
}

Test(trace, is_refused_before_it_fills_the_memory) {
  const bt_brep_curve circle = {BT_ELLIPSE, .x = {1}, .y = {0, 1}};
  bt_trace trace = {0};
  const batten_status status =
      bt_trace_curve(&trace, &circle, VALUES(0, 6), (bt_trace_accuracy){1e-13, 1});
  cr_assert(status == BATTEN_UNSUPPORTED && strstr(batten_last_error(), "too long"));
  BT_RELEASE(trace);
}

Test(trace, coordinates_whose_squares_overflow_are_refused) {
  batten_surface *huge = surface_of((batten_axis){1, 2}, (batten_axis){1, 2},
                                    VALUES(0, 0, 0, 0, 1, 0, 1, 0, 0, 1e301, 1, 1), NULL);
  batten_mesh *mesh;
  cr_assert_eq(batten_tessellate(&(batten_face){huge}, 1, NULL, &mesh), BATTEN_INVALID);
  cr_assert(strstr(batten_last_error(), "too large to mesh"), "%s", batten_last_error());
  batten_surface_destroy(huge);
}
