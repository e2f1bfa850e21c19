/* Files from real programs. */
#include "reading.h"

Test(corpus, every_shape_is_read) {
  static const struct {
    const char *path;
    size_t shapes, loops, omitted;
  } files[] = {{"bpt/newell_teacup.txt", 26, 0, 0},
               {"bpt/newell_teapot.txt", 32, 0, 0},
               {"bpt/teapot.bpt", 32, 0, 0},
               {"dxf/arcs_as_rational_splines.dxf", 3, 0, 0},
               {"dxf/autocad_r2000_fit_and_control.dxf", 1, 0, 0},
               {"dxf/closed_rational.dxf", 1, 0, 0},
               {"dxf/librecad_splines.dxf", 2, 0, 0},
               {"dxf/qcad_splines_in_blocks.dxf", 47, 0, 15},
               {"json/geomdl_hammer_trimmed.json", 34, 36, 0},
               {"obj/iga_cube_trimmed.obj", 6, 6, 0},
               {"svg/fabric_arcs.svg", 4, 0, 0},
               {"svg/heroicons_cog_packed_arcs.svg", 2, 0, 0},
               {"svg/illustrator_tinyspline_logo.svg", 7, 0, 2},
               {"svg/w3c_paths_data_02.svg", 38, 0, 9}};
  for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
    const batten_model *model = read_corpus(files[i].path);
    size_t loops = 0;
    for (size_t k = 0; k < batten_model_shape_count(model); k++) {
      loops += shape_at(model, k)->loop_count;
      if (shape_at(model, k)->surface)
        cr_expect_gt(mesh_area(model, k, 0), 0);
    }
    cr_expect_eq(batten_model_shape_count(model), files[i].shapes, "%s", files[i].path);
    cr_expect_eq(loops, files[i].loops, "%s", files[i].path);
    cr_expect_eq(omitted(model, ""), files[i].omitted, "%s", files[i].path);
  }
}

Test(corpus, too_few_knots_are_named) {
  expect_refusal(read_corpus("dxf/unclamped.dxf"), 0, "knot");
}

Test(corpus, weights_make_a_true_circle) {
  const batten_model *model = read_corpus("dxf/arcs_as_rational_splines.dxf");
  const double *points = batten_curve_describe(shape_at(model, 0)->curve).points;
  const double diameter = points[0] - points[12];
  cr_expect_float_eq(curve_length(model, 0), M_PI * diameter, 1e-9);
}
