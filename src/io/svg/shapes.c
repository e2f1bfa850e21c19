/* The basic shapes, as the paths that SVG makes them equal to. */
#include "io/svg/shapes.h"
#include "io/svg/properties.h"

static const char *name_of(const bt_svg_source *source, uint32_t word) {
  return bt_names_at(&source->document->words, word);
}

/* NULL if the style does not set it. */
static batten_status property_of(const bt_svg_source *source, uint32_t name, const char **value) {
  *value = source->style && name < BT_SVG_PROPERTY_COUNT ? source->style->values[name] : NULL;
  if (!*value || strcmp(*value, BT_SVG_NOT_FOLLOWED) != 0)
    return BATTEN_OK;
  return bt_unsupported("%s has var(), calc() or the like, which is not followed",
                        name_of(source, name));
}

static batten_status read_share_of(const bt_svg_source *source, uint32_t name, double whole,
                                   double *value) {
  const char *text;
  BT_TRY(property_of(source, name, &text));
  bt_svg_scanner scanner = bt_svg_scan(
      name_of(source, name), text ? text : bt_svg_value(source->document, source->element, name));
  if (!bt_svg_peek(&scanner) || bt_svg_take_word(&scanner, "auto"))
    return BATTEN_OK;
  BT_TRY(bt_svg_take_resolved(&scanner, &source->metrics, whole, value));
  return bt_svg_peek(&scanner) ? bt_svg_expected(&scanner, "a unit of length or none") : BATTEN_OK;
}

batten_status bt_svg_read_pair(const bt_svg_source *source, uint32_t x_name, double pair[2]) {
  BT_TRY(read_share_of(source, x_name, source->metrics.viewport[0], pair));
  return read_share_of(source, x_name + 1, source->metrics.viewport[1], pair + 1);
}

/* A size that is missing is NaN. */
static batten_status read_sizes(const bt_svg_source *source, uint32_t x_name, double sizes[2]) {
  sizes[0] = NAN;
  sizes[1] = NAN;
  BT_TRY(x_name == BT_SVG_R
             ? read_share_of(source, x_name, bt_svg_diagonal(&source->metrics), sizes)
             : bt_svg_read_pair(source, x_name, sizes));
  for (uint32_t k = 0; k < 2; k++)
    if (sizes[k] < 0)
      return bt_invalid("%s is negative", name_of(source, x_name + k));
  return BATTEN_OK;
}

/* A radius that is missing takes the other's value. */
static batten_status read_radii(const bt_svg_source *source, uint32_t x_name, double radii[2]) {
  BT_TRY(read_sizes(source, x_name, radii));
  for (int k = 0; k < 2; k++)
    if (isnan(radii[k]))
      radii[k] = fmax(radii[1 - k], 0);
  return BATTEN_OK;
}

static batten_status trace_line(const bt_svg_source *source, bt_figure *figure) {
  double from[2] = {0}, to[2] = {0};
  BT_TRY(bt_svg_read_pair(source, BT_SVG_X1, from));
  BT_TRY(bt_svg_read_pair(source, BT_SVG_X2, to));
  BT_TRY(bt_figure_move(figure, from));
  return bt_figure_bezier(figure, 1, to);
}

static batten_status trace_points(const bt_svg_source *source, bt_figure *figure) {
  bt_svg_scanner scanner =
      bt_svg_scan("points", bt_svg_value(source->document, source->element, BT_SVG_POINTS));
  batten_status status = BATTEN_OK;
  for (bool first = true; status == BATTEN_OK && bt_svg_peek(&scanner); first = false) {
    double point[2];
    status = bt_svg_numbers(&scanner, 2, point);
    if (status == BATTEN_OK)
      BT_TRY(first ? bt_figure_move(figure, point) : bt_figure_bezier(figure, 1, point));
  }
  if (source->element->tag == BT_SVG_POLYGON)
    BT_TRY(bt_figure_close(figure));
  return status;
}

static batten_status trace_path(const bt_svg_source *source, bt_figure *figure) {
  const char *property;
  BT_TRY(property_of(source, BT_SVG_D, &property));
  const char *attribute = bt_svg_value(source->document, source->element, BT_SVG_D);
  bt_svg_scanner scanner = bt_svg_scan("d", property ? property : attribute);
  if (bt_svg_is_word(scanner.at, "none"))
    return BATTEN_OK;
  if (!property)
    return bt_svg_trace_path(scanner, '\0', figure);
  bt_svg_take_word(&scanner, "path(");
  const char quote = bt_svg_peek(&scanner);
  if (!bt_svg_take(&scanner, '"') && !bt_svg_take(&scanner, '\''))
    return bt_svg_expected(&scanner, "a string");
  return bt_svg_trace_path(scanner, quote, figure);
}

static bool is_at(const bt_figure *figure, const double point[2]) {
  return point[0] == figure->current[0] && point[1] == figure->current[1];
}

/* Clockwise on the page. The quarters of odd number set off along y. */
static batten_status add_quarter(bt_figure *figure, int number, const double to[2]) {
  const double corner[2] = {number % 2 ? figure->current[0] : to[0],
                            number % 2 ? to[1] : figure->current[1]};
  return is_at(figure, to) ? BATTEN_OK : bt_figure_quarter(figure, corner, to);
}

static batten_status trace_rect(const bt_svg_source *source, bt_figure *figure) {
  double origin[2] = {0}, size[2], r[2];
  BT_TRY(bt_svg_read_pair(source, BT_SVG_X, origin));
  BT_TRY(read_sizes(source, BT_SVG_WIDTH, size));
  BT_TRY(read_radii(source, BT_SVG_RX, r));
  if (!(size[0] > 0 && size[1] > 0))
    return BATTEN_OK;
  const bool rounded = r[0] > 0 && r[1] > 0;
  for (int k = 0; k < 2; k++)
    r[k] = rounded ? fmin(r[k], size[k] / 2) : 0;
  const double x[4] = {origin[0], origin[0] + r[0], origin[0] + (size[0] - r[0]),
                       origin[0] + size[0]};
  const double y[4] = {origin[1], origin[1] + r[1], origin[1] + (size[1] - r[1]),
                       origin[1] + size[1]};
  const double ends[8][2] = {{x[2], y[0]}, {x[3], y[1]}, {x[3], y[2]}, {x[2], y[3]},
                             {x[1], y[3]}, {x[0], y[2]}, {x[0], y[1]}, {x[1], y[0]}};
  BT_TRY(bt_figure_move(figure, ends[7]));
  for (int i = 0; i < 8; i += 2) {
    if (!is_at(figure, ends[i]))
      BT_TRY(bt_figure_bezier(figure, 1, ends[i]));
    BT_TRY(add_quarter(figure, i / 2, ends[i + 1]));
  }
  return BATTEN_OK;
}

static batten_status trace_ellipse(const bt_svg_source *source, uint32_t radius_name,
                                   bt_figure *figure) {
  double c[2] = {0}, r[2];
  BT_TRY(bt_svg_read_pair(source, BT_SVG_CX, c));
  BT_TRY(read_radii(source, radius_name, r));
  if (r[0] == 0 || r[1] == 0)
    return BATTEN_OK;
  const double ends[4][2] = {
      {c[0], c[1] + r[1]}, {c[0] - r[0], c[1]}, {c[0], c[1] - r[1]}, {c[0] + r[0], c[1]}};
  BT_TRY(bt_figure_move(figure, ends[3]));
  for (int i = 0; i < 4; i++)
    BT_TRY(add_quarter(figure, i + 1, ends[i]));
  return BATTEN_OK;
}

static batten_status trace_shape(const bt_svg_source *source, bt_figure *figure) {
  switch (source->element->tag) {
  case BT_SVG_PATH: return trace_path(source, figure);
  case BT_SVG_LINE: return trace_line(source, figure);
  case BT_SVG_RECT: return trace_rect(source, figure);
  case BT_SVG_CIRCLE: return trace_ellipse(source, BT_SVG_R, figure);
  case BT_SVG_ELLIPSE: return trace_ellipse(source, BT_SVG_RX, figure);
  default: return trace_points(source, figure);
  }
}

batten_status bt_svg_trace(const bt_svg_source *source, bt_figure *figure) {
  bt_figure_clear(figure);
  const batten_status status = trace_shape(source, figure);
  BT_TRY(bt_figure_move(figure, figure->current));
  return status;
}
