#include "reading.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LINE_TO_1_2 "0 SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 20 0 10 1 20 2 "
#define FIT_POINTS "11 0 21 0 11 3 21 4 11 6 21 0 11 6 21 -5 11 10 21 -2 "

/* The groups are given on one line. */
static const char *document(const char *blocks, const char *entities) {
  static char text[4000];
  snprintf(text, sizeof text, "0 SECTION 2 BLOCKS %s0 ENDSEC 0 SECTION 2 ENTITIES %s0 ENDSEC 0 EOF",
           blocks, entities);
  for (char *blank = strchr(text, ' '); blank; blank = strchr(blank, ' '))
    *blank = '\n';
  return text;
}

static const batten_model *read_dxf(const char *blocks, const char *entities) {
  return read_text(".dxf", "%s", document(blocks, entities));
}

Test(dxf, fit_points_have_chord_knots_and_natural_ends) {
  const batten_model *model = read_dxf("", "0 SPLINE 70 8 71 3 74 5 " FIT_POINTS);
  expect_point(model, 0, 2.5, 1.392857142857, 2.723214285714, 0);
  expect_point(model, 0, 15, 6, -5, 0);
}

static void expect_derivative(const batten_model *model, int order, double u, double x, double y) {
  double d[3];
  batten_curve_eval_derivative(shape_at(model, 0)->curve, order, &u, 1, d, NULL);
  cr_expect_lt(hypot(hypot(d[0] - x, d[1] - y), d[2]), 1e-12, "(%g, %g) at %g", d[0], d[1], u);
}

Test(dxf, fit_points_with_tangents_or_closed) {
  const batten_model *model = read_dxf("", "0 SPLINE 12 0 22 1 13 1 23 0 " FIT_POINTS);
  expect_derivative(model, 1, 0, 0, 1);
  expect_derivative(model, 1, 20, 1, 0);
  model = read_dxf("", "0 SPLINE 12 0 22 1 " FIT_POINTS);
  expect_derivative(model, 1, 0, 0, 1);
  expect_derivative(model, 2, 20, 0, 0);
  model = read_dxf("", "0 SPLINE 13 1 23 0 " FIT_POINTS);
  expect_derivative(model, 2, 0, 0, 0);
  expect_derivative(model, 1, 20, 1, 0);
  model = read_dxf("", "0 SPLINE 70 1 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1 ");
  expect_point(model, 0, 3.5 * M_SQRT2, 11.0 / 16, -11.0 / 16, 0);
}

Test(dxf, the_closed_flag_changes_no_control_points) {
  const batten_model *model =
      read_dxf("", "0 SPLINE 70 1 71 1 40 0 40 0 40 1 40 2 40 2 10 0 20 0 10 3 20 4 10 0 20 0 ");
  cr_expect_float_eq(curve_length(model, 0), 10, 1e-10);
  cr_expect_eq(omitted(model, ""), 0);
  model = read_dxf("", LINE_TO_1_2 "70 1 ");
  expect_point(model, 0, 1, 1, 2, 0);
  cr_expect_eq(omitted(model, "ends differ"), 1);
}

Test(dxf, inserts) {
  const batten_model *model =
      read_dxf("0 BLOCK 2 Outer 0 INSERT 2 inner 10 5 0 ENDBLK "
               "0 BLOCK 2 Inner 10 1 20 1 " LINE_TO_1_2
               "0 HATCH 0 ENDBLK 0 BLOCK 2 Spare " LINE_TO_1_2 "0 ENDBLK ",
               "0 INSERT 2 OUTER 10 10 20 20 30 1 41 2 42 3 50 90 70 2 44 7 "
               "0 INSERT 2 Outer 30 4 230 -1 0 INSERT 2 Outer 210 1 230 0 0 INSERT 2 Lost ");
  expect_point(model, 0, 1, 7, 30, 1);
  expect_point(model, 1, 1, 7, 37, 1);
  expect_point(model, 2, 1, -5, 1, -4);
  expect_point(model, 3, 1, 0, 5, 1);
  expect_refusal(model, 4, "\"LOST\" is not defined");
  cr_expect_str_eq(shape_at(model, 0)->name, "Inner");
  cr_expect_eq(omitted(model, "HATCH"), 4);
  cr_expect_eq(omitted(model, ""), 4);
  cr_expect(strstr(batten_model_warning(model), "never placed: 1"));
}

Test(dxf, tangents_are_directions) {
  const batten_model *model = read_dxf("", "0 SPLINE 12 0 22 70 13 0.003 23 -0.004 " FIT_POINTS);
  expect_derivative(model, 1, 0, 0, 1);
  expect_derivative(model, 1, 20, 0.6, -0.8);
}

Test(dxf, splines_keep_their_indices) {
  const batten_model *model =
      read_dxf("0 BLOCK 2 A 0 LINE 11 7 " LINE_TO_1_2 "0 ENDBLK ",
               "0 LINE 11 5 0 CIRCLE 40 x 0 INSERT 2 A 10 10 0 INSERT 2 B " LINE_TO_1_2);
  expect_point(model, 0, 1, 11, 2, 0);
  expect_refusal(model, 1, "not defined");
  expect_point(model, 2, 1, 1, 2, 0);
  expect_point(model, 3, 1, 5, 0, 0);
  expect_refusal(model, 4, "\"x\" is not a number");
  expect_point(model, 5, 1, 17, 0, 0);
}

Test(dxf, the_ends_of_arcs) {
  const struct {
    const char *entity;
    double turns;
  } arcs[] = {{"0 ARC 40 1 50 270 51 0 ", 0.25},
              {"0 ARC 40 -1 50 -90 51 540 ", 0.75},
              {"0 ARC 40 1 50 30 51 390 ", 1},
              {"0 ARC 40 1 50 360 51 0 ", 1},
              {"0 ARC 40 1 50 10 51 9.9999 ", 1 - 0.0001 / 360},
              {"0 CIRCLE 40 1 230 0 ", 1},
              {"0 ELLIPSE 11 1 40 1 41 0 42 6.28319 ", 1},
              {"0 ELLIPSE 11 1 40 1 41 0 42 6.283185 ", 1}};
  for (size_t i = 0; i < sizeof arcs / sizeof *arcs; i++)
    cr_expect_float_eq(curve_length(read_dxf("", arcs[i].entity), 0), 2 * M_PI * arcs[i].turns,
                       1e-10, "%s", arcs[i].entity);
}

/* The bulge is twice the height over the chord. */
Test(dxf, bulges_of_any_size_are_exact) {
  static const char *const bulges[] = {"1e-300", "1e-13", "-1e-9", "1e-5", "0.5", "1", "-30"};
  for (size_t i = 0; i < sizeof bulges / sizeof *bulges; i++) {
    char entity[100];
    snprintf(entity, sizeof entity, "0 LWPOLYLINE 10 0 20 0 42 %s 10 200 20 0 ", bulges[i]);
    const batten_model *model = read_dxf("", entity);
    expect_point(model, 0, shape_at(model, 0)->u_range[1] / 2, 100, -100 * strtod(bulges[i], NULL),
                 0);
  }
}

Test(dxf, polylines_pass_over_repeated_vertices_and_spline_frames) {
  const batten_model *model = read_dxf(
      "", "0 LWPOLYLINE 70 1 10 0 20 0 10 0 20 0 42 1 10 2 20 0 10 0 20 0 42 1 "
          "0 POLYLINE 70 4 0 VERTEX 70 16 10 9 0 VERTEX 70 8 0 VERTEX 70 8 10 3 20 4 0 SEQEND "
          "0 POLYLINE 70 64 0 VERTEX 0 VERTEX 10 1 0 SEQEND ");
  cr_expect_eq(shape_at(model, 0)->u_range[1], 3);
  cr_expect_float_eq(curve_length(model, 0), M_PI + 2, 1e-10);
  cr_expect_float_eq(curve_length(model, 1), 5, 1e-10);
  cr_expect_eq(omitted(model, "meshes"), 1);
}

Test(dxf, what_shows_nothing_is_a_remark) {
  const batten_model *model =
      read_dxf("", "0 LINE 0 CIRCLE 40 0 0 ARC 40 1 50 5 51 5 0 LWPOLYLINE 10 1 20 1 0 POLYLINE "
                   "0 SEQEND 0 LINE 11 1 60 1 0 VIEWPORT 67 1 ");
  cr_expect_eq(batten_model_shape_count(model) + omitted(model, ""), 0);
  cr_expect(strstr(batten_model_warning(model), "no size: 5"));
  cr_expect(strstr(batten_model_warning(model), "invisible entities: 1"));
  cr_expect_eq(omitted(read_dxf("", "0 LINE 11 1 67 1 "), "paper space"), 1);
}

Test(dxf, layers_that_are_off_are_read_with_a_remark) {
  const batten_model *model =
      read_dxf("0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 Off 62 -1 0 LAYER 2 Frozen 70 1 ",
               "0 LINE 8 OFF 11 1 0 LINE 8 Frozen 11 1 0 LINE 8 On 11 1 ");
  cr_expect_eq(batten_model_shape_count(model), 3);
  cr_expect(strstr(batten_model_warning(model), "off or frozen: curves: 2"));
}

Test(dxf, escapes_in_names) {
  const batten_model *model =
      read_dxf("0 BLOCK 2 \\U+00c4 0 LINE 11 1 0 ENDBLK ",
               "0 INSERT 2 Ä 0 LINE 11 1 8 \\U+0416\\U+D83D\\U+DE00\\M+5CDBC\\U+12\\M+1 ");
  cr_expect_str_eq(shape_at(model, 0)->name, "Ä");
  cr_expect_str_eq(shape_at(model, 1)->name, "Ж😀图\\U+12\\M+1");
}

Test(dxf, cycles_and_explosions) {
  expect_failure(".dxf",
                 document("0 BLOCK 2 A 0 INSERT 2 B 0 ENDBLK 0 BLOCK 2 B 0 INSERT 2 A 0 ENDBLK ",
                          "0 INSERT 2 A "),
                 "\"A\" contains an instance of itself");
  expect_failure(".dxf", document("0 BLOCK 2 A 0 ENDBLK ", "0 INSERT 2 A 70 1e30 71 1e30 "),
                 "would multiply");
  char blocks[3500] = "0 BLOCK 2 0 " LINE_TO_1_2 "0 ENDBLK ";
  for (int i = 0; i < 60; i++)
    snprintf(blocks + strlen(blocks), 55, "0 BLOCK 2 %d 0 INSERT 2 %d 0 INSERT 2 %d 0 ENDBLK ",
             i + 1, i, i);
  expect_failure(".dxf", document(blocks, "0 INSERT 2 60 "), "would multiply");
}

Test(dxf, bad_input) {
  const batten_model *model =
      read_dxf("", LINE_TO_1_2 "73 3 " LINE_TO_1_2 "41 1 " LINE_TO_1_2 "40 1,5 " LINE_TO_1_2
                               "10 1 0 SPLINE " LINE_TO_1_2);
  expect_refusal(model, 0, "declares 3 control points, but has 2");
  expect_refusal(model, 1, "1 weights for 2");
  expect_refusal(model, 2, "\"1,5\" is not a number");
  expect_refusal(model, 3, "3 x, 2 y");
  expect_refusal(model, 4, "neither");
  expect_point(model, 5, 1, 1, 2, 0);
  model = read_dxf("", "0 CIRCLE 0 ELLIPSE 31 1 0 LWPOLYLINE 10 0 10 1 20 1 "
                       "0 POLYLINE 0 VERTEX 10 nan 0 VERTEX 0 SEQEND ");
  expect_refusal(model, 0, "no radius");
  expect_refusal(model, 1, "along its extrusion");
  expect_refusal(model, 2, "2 x and 1 y");
  expect_refusal(model, 3, "nan is not finite");
  expect_failure(".dxf", "0\nSECTION\n2\nENTITIES\n0\nSPLINE\n", "cut short");
  expect_failure(".dxf", "0\nSECTION\nENTITIES\n", ":3: \"ENTITIES\" is not a DXF group code");
  expect_failure(".dxf", "AutoCAD Binary DXF\r\n", "binary DXF");
  expect_failure(".dxf", "", "starts with a SECTION");
}
