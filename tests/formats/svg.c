#include "reading.h"

static const batten_model *read_svg(const char *body) {
  return read_text(".svg", "<svg xmlns='http://www.w3.org/2000/svg'>%s</svg>", body);
}

static const batten_model *read_path(const char *data) {
  return read_text(".svg", "<svg><path d='%s'/></svg>", data);
}

Test(svg, packed_arc_flags) {
  const batten_model *model = read_path("M0 0a10 10 0 0110 10");
  expect_point(model, 0, shape_at(model, 0)->u_range[1], 10, 10, 0);
  cr_expect_float_eq(curve_length(model, 0), 15.7079632679, 1e-10);
}

Test(svg, arcs_pass_through_their_middles) {
  const double r = 10 * M_SQRT1_2;
  const struct {
    const char *data;
    double x, y;
  } arcs[] = {{"M0 0A10 10 0 0 1 10 10", r, 10 - r},  {"M0 0A10 10 0 0 0 10 10", 10 - r, r},
              {"M0 0A10 10 0 1 1 10 10", 10 + r, -r}, {"M0 0A10 10 0 1 0 10 10", -r, 10 + r},
              {"M0 0A1 -2 0 0 1 10 0", 5, -10},       {"M0 0A5 1 90 0 1 0 10", 1, 5},
              {"M0 0A2 1 45 0 1 4 4", 3, 1},          {"M0 0A0 5 0 1 1 10 0", 5, 0}};
  for (size_t i = 0; i < sizeof arcs / sizeof *arcs; i++) {
    const batten_model *model = read_path(arcs[i].data);
    expect_point(model, 0, shape_at(model, 0)->u_range[1] / 2, arcs[i].x, arcs[i].y, 0);
  }
}

Test(svg, commands) {
  const batten_model *model = read_path("m1,1 2-1h1V2c0 1 1 1 1 0s1-1 1 0t2 0q1 2 2 0t2 0zl.5.5e1");
  const double expected[][2] = {{2, 0.5}, {3.5, 0}, {4, 1},  {4.5, 2.75}, {5.5, 1.25},
                                {6.5, 2}, {9, 3},   {11, 1}, {6.5, 1.5}};
  for (size_t i = 0; i < sizeof expected / sizeof *expected; i++)
    expect_point(model, 0, (double)i + 0.5, expected[i][0], expected[i][1], 0);
  expect_point(model, 1, 1, 1.5, 6, 0);
}

Test(svg, an_arc_among_cubics_stays_exact) {
  cr_expect_float_eq(curve_length(read_path("M0 0c1 0 2 0 3 0a2 2 0 0 1 0 4"), 0), 3 + 2 * M_PI,
                     1e-10);
}

Test(svg, basic_shapes) {
  const batten_model *model = read_svg(
      "<circle r='1in'/><ellipse rx='2' ry='1'/><rect width='4' height='6' rx='1'/>"
      "<rect width='4' height='6'/><polygon points='0,0 3,0 3,4'/><polyline points='0 0 3 0 3 4'/>"
      "<line x2='3' y2='4'/>");
  const double lengths[] = {192 * M_PI, 9.688448220547675, 12 + 2 * M_PI, 20, 12, 7, 5};
  for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
    cr_expect_float_eq(curve_length(model, i), lengths[i], 1e-9, "shape %zu", i);
}

Test(svg, transforms_and_use) {
  const batten_model *model = read_svg(
      "<defs><path id='p' d='M0 0 1 2'/><path d='M0 0 1 1'/></defs><text>a</text>"
      "<g transform='translate(10) , scale(2 3)'><use href='#p' transform='rotate(90 1 1)'/>"
      "</g><use href='#p' x='1' transform='matrix(1 2 3 4 5 6)'/>"
      "<use href='#p' transform='skewX(45)skewY(45) scale(2)'/>"
      "<path style='fill:red; display : none' d='M0 0 1 1'/>");
  expect_point(model, 0, 1, 10, 3, 0);
  expect_point(model, 1, 1, 13, 18, 0);
  expect_point(model, 2, 1, 8, 6, 0);
  cr_expect_eq(batten_model_shape_count(model), 3);
  cr_expect_str_eq(shape_at(model, 0)->name, "p");
  cr_expect_eq(omitted(model, "hidden"), 2);
  cr_expect_eq(omitted(model, "text"), 1);
}

Test(svg, bad_input) {
  expect_refusal(read_path("M0 0L1"), 0, ":1: d ends where it needs a finite number");
  expect_refusal(read_path("M0 0L1 1z 2 2"), 0, "a command at character 11");
  expect_refusal(read_path("M0 0L0x1 1"), 0, "finite number");
  expect_refusal(read_path("M0 0a1 1 0 2 0 1 1"), 0, "arc flag");
  expect_refusal(read_path("L1 1"), 0, "M or m");
  expect_refusal(read_svg("<circle r='5%'/>"), 0, "absolute unit");
  expect_refusal(read_svg("<g transform='spin(1)'/>"), 0, "transform needs");
  expect_refusal(read_svg("<svg viewBox='0 0 1 1'/>"), 0, "viewBox");
  expect_failure(".svg", "<svg><g id='a'><use href='#a'/></g></svg>", "instance of itself");
  expect_failure(".svg", "<svg>\n<g></svg>", ":2: not valid XML");
  expect_failure(".svg", "<html/>", "not svg");
}
