/* Path data, by the grammar of SVG 1.1. */
#include "io/svg/shapes.h"

/* Each command, then its arguments: x and y coordinates, other numbers, and flags. */
static const char *const commands[] = {"Mxy",   "Lxy",   "Hx",  "Vy",       "Cxyxyxy",
                                       "Sxyxy", "Qxyxy", "Txy", "Annnffxy", "Z"};

enum { MAX_ARGUMENTS = 7 }; /* of an arc */

typedef struct {
  bt_figure *figure;
  bt_svg_scanner scanner;
  int previous_degree; /* of the segment before, if S or T may reflect its last control point */
  double previous_control[2];
} path;

static const char *find_command(char letter) {
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
    if (letter == *commands[i] || letter == *commands[i] - 'A' + 'a')
      return commands[i];
  return NULL;
}

/* A flag is one character, and needs nothing between it and what follows. */
static batten_status scan_flag(bt_svg_scanner *scanner, double *value) {
  *value = bt_svg_take(scanner, '1');
  if (*value == 0 && !bt_svg_take(scanner, '0'))
    return bt_svg_expected(scanner, "an arc flag, 0 or 1");
  bt_svg_take(scanner, ',');
  return BATTEN_OK;
}

static batten_status scan_arguments(path *data, const char *kinds, bool relative, double *values) {
  for (; *kinds; kinds++, values++) {
    BT_TRY(*kinds == 'f' ? scan_flag(&data->scanner, values)
                         : bt_svg_numbers(&data->scanner, 1, values));
    if (relative && (*kinds == 'x' || *kinds == 'y'))
      *values += data->figure->current[*kinds == 'y'];
  }
  return BATTEN_OK;
}

static batten_status add_curve(path *data, int degree, const double *points) {
  data->previous_degree = degree;
  memcpy(data->previous_control, points + (degree == 3 ? 2 : 0), sizeof data->previous_control);
  return bt_figure_bezier(data->figure, degree, points);
}

/* The conversion from endpoint to centre parameterization of SVG's implementation notes, with radii
 * that are too small scaled up. */
static batten_status add_arc(bt_figure *figure, const double given[MAX_ARGUMENTS]) {
  enum { RX, RY, ROTATION, LARGE_ARC, SWEEP, X, Y };
  const double dx = (figure->current[0] - given[X]) / 2;
  const double dy = (figure->current[1] - given[Y]) / 2;
  double rx = fabs(given[RX]);
  double ry = fabs(given[RY]);
  if (dx == 0 && dy == 0)
    return BATTEN_OK;
  if (rx == 0 || ry == 0)
    return bt_figure_bezier(figure, 1, given + X);
  const bt_affine rotation = bt_affine_rotation(given[ROTATION]);
  const double c = rotation.rows[0][0];
  const double s = rotation.rows[1][0];
  const double sense = given[SWEEP] != 0 ? 1 : -1;

  /* Where the ellipse is the unit circle, (x, y) leads from the chord's middle to the start. */
  double x = (c * dx + s * dy) / rx;
  double y = (c * dy - s * dx) / ry;
  const double half_chord = hypot(x, y);
  rx *= fmax(half_chord, 1);
  ry *= fmax(half_chord, 1);
  x /= half_chord;
  y /= half_chord;

  const double sine = fmin(half_chord, 1); /* of half the sweep */
  const double cosine = sqrt((1 - sine) * (1 + sine)) * (given[LARGE_ARC] != 0 ? -1 : 1);
  const double start_x = x * sine - y * cosine * sense;
  const double start_y = y * sine + x * cosine * sense;
  const bt_vec3 x_axis = bt_affine_vector(&rotation, (bt_vec3){rx * start_x, ry * start_y, 0});
  const bt_vec3 y_axis =
      bt_affine_vector(&rotation, (bt_vec3){-rx * start_y * sense, ry * start_x * sense, 0});
  const bt_figure_arc arc = {
      {x_axis.x, x_axis.y}, {y_axis.x, y_axis.y}, 2 * atan2(sine, cosine), {given[X], given[Y]}};
  return bt_figure_add_arc(figure, &arc);
}

static batten_status run_command(path *data, const char *command, bool relative) {
  bt_figure *figure = data->figure;
  double points[2 + MAX_ARGUMENTS] = {0}; /* with a reflected control point in front */
  double *given = points + 2;
  BT_TRY(scan_arguments(data, command + 1, relative, given));
  const int degree = *command == 'C' || *command == 'S' ? 3 : 2;
  for (int k = 0; k < 2; k++)
    points[k] =
        figure->current[k] +
        (data->previous_degree == degree ? figure->current[k] - data->previous_control[k] : 0);
  data->previous_degree = 0;
  switch (*command) {
  case 'M': return bt_figure_move(figure, given);
  case 'L': return bt_figure_bezier(figure, 1, given);
  case 'H': return bt_figure_bezier(figure, 1, (double[]){*given, figure->current[1]});
  case 'V': return bt_figure_bezier(figure, 1, (double[]){figure->current[0], *given});
  case 'A': return add_arc(figure, given);
  case 'Z': return bt_figure_close(figure);
  default: return add_curve(data, degree, *command == 'S' || *command == 'T' ? points : given);
  }
}

batten_status bt_svg_trace_path(bt_svg_scanner scanner, char end, bt_figure *figure) {
  path data = {.figure = figure, .scanner = scanner};
  char next = bt_svg_peek(&data.scanner);
  if (next == end)
    return BATTEN_OK;
  if (next != 'M' && next != 'm')
    return bt_svg_expected(&data.scanner, "M or m");
  const char *repeated = NULL; /* what numbers without a letter mean */
  for (bool relative = false; next != end; next = bt_svg_peek(&data.scanner)) {
    const char *command = find_command(next);
    if (command) {
      relative = next != *command;
      data.scanner.at++;
    } else if (repeated && next && strchr("+-.0123456789", next)) {
      command = repeated;
    } else {
      return bt_svg_expected(&data.scanner, "a command");
    }
    BT_TRY(run_command(&data, command, relative));
    repeated = *command == 'Z' ? NULL : *command == 'M' ? find_command('L') : command;
  }
  return BATTEN_OK;
}
