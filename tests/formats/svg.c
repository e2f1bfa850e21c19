#include "reading.h"
#include <stdio.h>
#include <string.h>

#define STROKE "<path d='M0 0 1 2'/>"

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
  cr_expect_eq(omitted(model, "text"), 1);
  cr_expect_eq(omitted(model, ""), 1);
  cr_expect(strstr(batten_model_warning(model), "hidden or unpainted elements: 1"));
}

Test(svg, a_shallow_arc_keeps_its_digits) {
  expect_point(read_path("M0 0A1e10 1e10 0 0 1 200 0"), 0, 0.5, 100, -5e-7, 0);
}

static void expect_hidden(const batten_model *model, size_t index) {
  expect_refusal(model, index, "hides this shape");
}

Test(svg, hidden_shapes_keep_the_indices_of_the_rest) {
  const batten_model *model = read_svg(
      "<style>.guide { visibility: hidden } #spare { display: none }</style>"
      "<path class='guide' d='M0 0 1 1M2 2 3 3'/><g id='spare'>" STROKE "</g>"
      "<g display='none'>" STROKE "</g><circle r='1' fill='none'/>"
      "<switch><g systemLanguage='fi'>" STROKE "</g><path d='M0 0 5 6'/>" STROKE "</switch>"
      "<path d='M0 0 7 8'/>");
  for (size_t i = 0; i < 5; i++)
    expect_hidden(model, i);
  expect_point(model, 5, 1, 5, 6, 0);
  expect_hidden(model, 6);
  expect_point(model, 7, 1, 7, 8, 0);
  cr_expect_eq(omitted(model, ""), 0);
}

Test(svg, new_shapes_take_a_refused_index_or_go_last) {
  const batten_model *model = read_text(
      ".svg", "<svg viewBox='0 0 40 60'><path display='none' style='display:block' d='M0 0 9 9'/>"
              "<svg viewBox='0 0 4 6'>" STROKE "<path d='M0 0 3 3'/></svg><svg viewBox='0 0 1 1'/>"
              "<line x2='50%%' y2='1em' stroke='red'/>" STROKE "</svg>");
  expect_point(model, 0, 1, 10, 20, 0);
  expect_hidden(model, 1);
  expect_point(model, 2, 1, 20, 16, 0);
  expect_point(model, 3, 1, 1, 2, 0);
  expect_point(model, 4, 1, 9, 9, 0);
  expect_point(model, 5, 1, 30, 30, 0);
}

Test(svg, symbols_fill_the_size_that_a_use_gives) {
  const batten_model *model = read_svg("<symbol id='s' viewBox='0 0 2 2'>" STROKE
                                       "</symbol><symbol id='spare'>" STROKE "</symbol>"
                                       "<use href='#s' x='1' width='20' height='10'/>");
  expect_point(model, 0, 1, 11, 10, 0);
  cr_expect_eq(batten_model_shape_count(model), 1);
  cr_expect_eq(omitted(model, ""), 0);
  cr_expect_null(batten_model_warning(model));
}

Test(svg, transform_origins) {
  const batten_model *model =
      read_svg("<path d='M0 0 1 2' transform='rotate(90)' transform-origin='5 5'/>"
               "<path d='M2 0Q4 8 6 0' style='transform-box:fill-box; transform-origin:bottom; "
               "transform:scale(3)'/>");
  expect_point(model, 0, 1, 8, 1, 0);
  expect_point(model, 1, 1, 10, -8, 0);
}

Test(svg, what_is_not_followed_is_reported) {
  static const char *const cases[][2] = {
      {"<style>@import 'a.css';</style>", "other files"},
      {"<style>g + g { fill: none }</style>", "selectors"},
      {"<style>g { g { fill: none } }</style>", "nested"},
      {"<style>@media (width > 9px) { g { fill: none } }</style>", "conditions"},
      {"<g style='display: var(--a)'>" STROKE "</g>", "var()"},
      {"<g fill='oklch(0.5 0.1 20)'>" STROKE "</g>", "colours"},
      {"<g style='rotate: 9deg'/>", "move"},
      {"<g><animateTransform/></g>", "animations"},
      {"<marker id='a'/><g style='marker: url(#a)'>" STROKE "</g>", "markers"},
      {"<pattern id='a'/><g fill='url(#a)'>" STROKE "</g>", "patterns"},
      {"<mask id='a'/><g mask='url(#a)'/>", "masks"},
      {"<defs><set href='#a'/></defs>", "animations"},
      {"<clipPath id='a'><circle r='1'/></clipPath><g clip-path='url(#a)'>" STROKE "</g>", "paths"},
      {"<clipPath id='a'><path d='M0 0h1v1H0z'/></clipPath><g clip-path='url(#a)'>" STROKE "</g>",
       "paths"},
      {"<svg width='9' height='9'><path d='M0 8Q4 11 8 8'/></svg>", "viewports"},
      {"<image/>", "images"},
      {"<foreignObject/>", "foreign"},
      {"<mesh/>", "other kinds"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    const batten_model *model = read_svg(cases[i][0]);
    cr_expect(omitted(model, cases[i][1]) == 1 && omitted(model, "") == 1, "%s", cases[i][0]);
  }
  cr_expect_eq(omitted(read_text(".svg", "<?xml-stylesheet href='a'?><svg/>"), "other files"), 1);
  cr_expect_eq(omitted(read_text(".svg", "<svg width='80,5mm'/>"), "not valid"), 1);
}

Test(svg, what_changes_nothing_is_no_problem) {
  static const char *const cases[] = {
      "<defs><text/><g><set/></g><image/><path "
      "d='bad'/></defs><marker/><pattern/><mask/><clipPath/>",
      "<style>g + g { cursor: move } @font-face { src: url(a;b) } a:hover { fill: none }</style>",
      "<style>@media (prefers-color-scheme: dark) { path { fill: none } }</style>",
      "<clipPath id='a'><rect width='1' height='2'/></clipPath><g clip-path='url(#a)'>" STROKE
      "</g>",
      "<defs><path id='r' d='M0 0h1v2h-1z'/></defs><clipPath id='a'><use href='#r'/></clipPath>"
      "<g clip-path='url(#a)'>" STROKE "</g>",
      "<svg width='9' height='9'><path d='M0 8Q4 9.9 8 8'/></svg>",
      "<g style='display: none'><text/><use href='#lost'/></g>"};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    const batten_model *model = read_text(".svg", "<svg>" STROKE "%s</svg>", cases[i]);
    cr_expect_eq(omitted(model, ""), 0, "%s", cases[i]);
    for (size_t k = 0; k == 0 || k < batten_model_shape_count(model); k++)
      shape_at(model, k);
  }
}

Test(svg, what_leaves_the_curves_whole_is_a_remark) {
  static const char *const cases[][2] = {
      {"<filter id='a'/><g filter='url(#a)'/>", "filters"},
      {"<g stroke='red' stroke-dasharray='1'>" STROKE "</g>", "dashed"},
      {"<line x2='1'/>", "lines with no stroke"},
      {"<circle r='1'/>", "leave the page"},
      {"<script/>", "scripts"}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    const batten_model *model = read_text(".svg", "<svg viewBox='0 0 9 9'>%s</svg>", cases[i][0]);
    cr_expect_eq(omitted(model, ""), 0, "%s", cases[i][0]);
    cr_expect(strstr(batten_model_warning(model), cases[i][1]), "%s", cases[i][0]);
  }
}

Test(svg, escapes_in_selectors) {
  const batten_model *model =
      read_svg("<style>#\\31 a, .b\\.c, [id='}'] { display: none }</style><g id='1a'>" STROKE
               "</g><g class='b.c'>" STROKE "</g><g id='}'>" STROKE "</g>" STROKE);
  for (size_t i = 0; i < 3; i++)
    expect_hidden(model, i);
  shape_at(model, 3);
}

Test(svg, a_declared_encoding_is_followed) {
  const batten_model *model = read_text(
      ".svg", "<?xml version='1.0' encoding='windows-1251'?><svg><g id='\xd0\xe5\xe7'>" STROKE
              "</g></svg>");
  cr_expect_str_eq(shape_at(model, 0)->name, "Рез");
  cr_expect_null(batten_model_warning(model));
}

Test(svg, a_path_is_drawn_up_to_its_error) {
  const batten_model *model = read_svg("<path d='M0 0 3 4L5'/>" STROKE);
  expect_refusal(model, 0, "finite number");
  expect_point(model, 1, 1, 1, 2, 0);
  expect_point(model, 2, 1, 3, 4, 0);
}

Test(svg, entities_may_not_fill_memory) {
  char text[1000] = "<!DOCTYPE svg [<!ENTITY e0 '<g/><g/><g/><g/><g/><g/>'>";
  for (int i = 0; i < 9; i++)
    snprintf(text + strlen(text), 60, "<!ENTITY e%d '&e%d;&e%d;&e%d;&e%d;'>", i + 1, i, i, i, i);
  snprintf(text + strlen(text), 60, "]><svg>&e9;</svg>");
  expect_failure(".svg", text, "amplification by entities");
}

Test(svg, bad_input) {
  expect_refusal(read_path("M0 0L1"), 0, ":1: d ends where it needs a finite number");
  expect_refusal(read_path("M0 0L1 1z 2 2"), 0, "a command at character 11");
  expect_refusal(read_path("M0 0L0x1 1"), 0, "finite number");
  expect_refusal(read_path("M0 0a1 1 0 2 0 1 1"), 0, "arc flag");
  expect_refusal(read_path("L1 1"), 0, "M or m");
  expect_refusal(read_svg("<circle r='5%'/>"), 0, "in %, which depends on a window");
  expect_refusal(read_svg("<circle r='5 feet'/>"), 0, "a unit of length");
  expect_refusal(read_svg("<circle style='r: calc(1px)'/>"), 0, "calc()");
  expect_refusal(read_svg("<g style='transform: rotateX(9deg)'/>"), 0, "plane functions");
  expect_refusal(read_svg("<use href='#lost'/>"), 0, "not defined");
  expect_refusal(read_svg("<g transform='spin(1)'/>"), 0, "transform needs");
  expect_refusal(read_svg("<svg viewBox='0 0 1 1'/>"), 0, "viewBox");
  expect_failure(".svg", "<svg><g id='a'><use href='#a'/></g></svg>", "instance of itself");
  expect_failure(".svg", "<svg>\n<g></svg>", ":2: not valid XML");
  expect_failure(".svg", "<html/>", "not svg");
}
