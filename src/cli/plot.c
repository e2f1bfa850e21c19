#include "cli/shape.h"
#include "core/box.h"
#include "core/system/path.h"
#include "io/write/svg_chart.h"
#include <batten/batten.h>

static const cli_option plane_option = {"--plane", "xy|yz|zx",
                                        "the two coordinates to draw (default: the widest)", NULL};
static const cli_option output_option = {"--output", "OUT.svg", "the file to write", "-o"};

enum { PLANE_AUTO = -1, PLANE_XY, PLANE_YZ, PLANE_ZX }; /* as in plane_option */

enum {
  SIZE_IN_PIXELS = 720,      /* of the control points' longer extent */
  TOLERANCES_PER_PIXEL = 10, /* so that no corner of a flattened curve shows */
  COMB_TEETH = 160,
  TOOTH_LENGTHS_PER_SIZE = 9, /* for the longest tooth */
  MARGINS_PER_SIZE = 8,       /* so that the margin holds that tooth */
  MAX_CURVATURE_OVER_MEAN = 6 /* teeth are cut off there, so that a cusp does not set the scale */
};

/* An extent below this share of the coordinates is rounding, and the curves are a point. */
static const double MIN_RELATIVE_SIZE = 1e-9;

/* Below this curvature, times the drawing's size, a curve is straight: its comb would be noise. */
static const double MIN_RELATIVE_CURVATURE = 1e-6;

static const char COMB_COLOUR[] = "#b9dcc4";
static const char POLYGON_COLOUR[] = "#aaa";

typedef struct {
  BT_ARRAY(batten_shape) shapes;
  bt_chart chart;
  size_t axes[2]; /* the coordinates that run across and up */
  double size;    /* the longer extent, in the model's unit */
} drawing;

static double coordinate(bt_vec3 p, size_t axis) { return axis == 0 ? p.x : axis == 1 ? p.y : p.z; }

static void add_point(drawing *figure, bt_vec3 p) {
  bt_chart_add_point(&figure->chart, coordinate(p, figure->axes[0]),
                     coordinate(p, figure->axes[1]));
}

static void add_dot(drawing *figure, bt_vec3 p, const char *colour) {
  bt_chart_dot(&figure->chart, coordinate(p, figure->axes[0]), coordinate(p, figure->axes[1]), 0,
               colour);
}

static void add_line(drawing *figure, const double *points, size_t count, size_t dim,
                     const char *colour) {
  bt_chart_begin_line(&figure->chart, colour);
  for (size_t i = 0; i < count; i++)
    add_point(figure, bt_vec3_padded(points + i * dim, dim));
  bt_chart_end_line(&figure->chart);
}

static int widest_plane(bt_vec3 extent) {
  if (extent.z <= bt_min(extent.x, extent.y))
    return PLANE_XY;
  return extent.x < extent.y ? PLANE_YZ : PLANE_ZX;
}

/* Sets the chart's range along one axis, and returns its length in pixels. */
static int fit_axis(const bt_box *box, size_t axis, double size, double range[2]) {
  range[0] = coordinate(box->low, axis) - size / MARGINS_PER_SIZE;
  range[1] = coordinate(box->high, axis) + size / MARGINS_PER_SIZE;
  return (int)lround((range[1] - range[0]) / size * SIZE_IN_PIXELS);
}

/* The same scale on both axes, with room for the combs. */
static void choose_view(drawing *figure, int plane) {
  bt_box box = bt_box_empty();
  for (size_t i = 0; i < figure->shapes.count; i++) {
    const batten_curve_desc desc = batten_curve_describe(figure->shapes.items[i].curve);
    for (size_t k = 0; k < desc.u.count; k++)
      bt_box_add_point(&box, bt_vec3_padded(desc.points + k * (size_t)desc.dim, (size_t)desc.dim));
  }
  const bt_vec3 extent = bt_sub(box.high, box.low);
  if (plane == PLANE_AUTO)
    plane = widest_plane(extent);
  figure->axes[0] = (size_t)plane;
  figure->axes[1] = (size_t)(plane + 1) % 3;
  const double size =
      bt_max(coordinate(extent, figure->axes[0]), coordinate(extent, figure->axes[1]));
  const double magnitude = bt_box_max_abs(&box);
  figure->size = size > MIN_RELATIVE_SIZE * magnitude ? size : bt_max(magnitude, 1);
  figure->chart.width = fit_axis(&box, figure->axes[0], figure->size, figure->chart.x);
  figure->chart.height = fit_axis(&box, figure->axes[1], figure->size, figure->chart.y);
}

/* A tooth points away from the bend, in proportion to the curvature. */
static batten_status draw_comb(drawing *figure, const batten_shape *shape, size_t dim) {
  double u[COMB_TEETH], points[3 * COMB_TEETH], curvatures[COMB_TEETH][2];
  bt_vec3 frames[COMB_TEETH][3];
  for (size_t i = 0; i < COMB_TEETH; i++)
    u[i] = batten_sample_parameter(shape->u_range[0], shape->u_range[1], COMB_TEETH, i);
  BT_TRY(batten_curve_eval(shape->curve, u, COMB_TEETH, points, NULL));
  BT_TRY(batten_curve_curvature(shape->curve, u, COMB_TEETH, curvatures[0], NULL));
  BT_TRY(batten_curve_frenet_frames(shape->curve, u, COMB_TEETH, (double *)frames, NULL));
  double largest = 0;
  double mean = 0;
  for (size_t i = 0; i < COMB_TEETH; i++) {
    curvatures[i][0] = isfinite(curvatures[i][0]) ? fabs(curvatures[i][0]) : 0;
    largest = bt_max(curvatures[i][0], largest);
    mean += curvatures[i][0] / COMB_TEETH;
  }
  const double full_scale = bt_min(largest, MAX_CURVATURE_OVER_MEAN * mean);
  if (full_scale * figure->size < MIN_RELATIVE_CURVATURE)
    return BATTEN_OK;
  bt_chart_begin_line(&figure->chart, COMB_COLOUR);
  for (size_t i = 0; i < COMB_TEETH; i++) {
    const bt_vec3 root = bt_vec3_padded(points + i * dim, dim);
    const bt_vec3 normal = frames[i][1];
    const double length =
        figure->size / TOOTH_LENGTHS_PER_SIZE * bt_min(curvatures[i][0] / full_scale, 1);
    add_point(figure, root);
    add_point(figure, bt_sub(root, bt_scale(normal, length)));
    bt_chart_add_point(&figure->chart, NAN, NAN);
  }
  bt_chart_end_line(&figure->chart);
  return BATTEN_OK;
}

static batten_status draw_curve(drawing *figure, const batten_shape *shape, const char *colour) {
  const batten_curve_desc desc = batten_curve_describe(shape->curve);
  const size_t dim = (size_t)desc.dim;
  BT_TRY(draw_comb(figure, shape, dim));
  add_line(figure, desc.points, desc.u.count, dim, POLYGON_COLOUR);
  for (size_t i = 0; i < desc.u.count; i++)
    add_dot(figure, bt_vec3_padded(desc.points + i * dim, dim), POLYGON_COLOUR);
  const batten_flatten_options options = {.tolerance =
                                              figure->size / SIZE_IN_PIXELS / TOLERANCES_PER_PIXEL,
                                          .range = {shape->u_range[0], shape->u_range[1]}};
  batten_polyline *line;
  BT_TRY(batten_curve_flatten(shape->curve, &options, &line));
  add_line(figure, line->points, line->count, dim, colour);
  batten_polyline_destroy(line);
  for (const double *knot = desc.u.knots; knot < desc.u.knots + desc.u.knot_count; knot++) {
    double point[3];
    if (*knot < shape->u_range[0] || *knot > shape->u_range[1] ||
        (knot > desc.u.knots && knot[-1] == *knot))
      continue;
    BT_TRY(batten_curve_point(shape->curve, *knot, point));
    add_dot(figure, bt_vec3_padded(point, dim), colour);
  }
  return BATTEN_OK;
}

static batten_status draw(drawing *figure) {
  char title[96];
  snprintf(title, sizeof title, "%c across, %c up; control polygons, knots and curvature combs",
           "xyz"[figure->axes[0]], "xyz"[figure->axes[1]]);
  bt_chart_begin(&figure->chart, title);
  for (size_t i = 0; i < figure->shapes.count; i++)
    BT_TRY(draw_curve(figure, figure->shapes.items + i, bt_chart_colour(i)));
  bt_chart_end(&figure->chart);
  return BATTEN_OK;
}

static cli_status plot(const cli_arguments *arguments, batten_model **model, drawing *figure) {
  const char *path = cli_value(arguments, &output_option);
  const char *file = arguments->files[0];
  if (!path || !bt_path_ends_with(path, ".svg"))
    return cli_misuse("plot needs -o OUT.svg");
  int plane = PLANE_AUTO;
  CLI_TRY(cli_choice(arguments, &plane_option, &plane));
  const batten_shape *picked = NULL;
  CLI_TRY(cli_value(arguments, &cli_index_option) ? cli_pick_shape(arguments, model, &picked)
                                                  : cli_check(cli_read_model(file, model)));
  const size_t count = picked ? 1 : (*model)->shape_count - (*model)->hidden_count;
  for (size_t i = 0; i < (picked ? 1 : (*model)->entries.count); i++) {
    if (!picked)
      CLI_TRY(cli_check(bt_entry_prepare((*model)->entries.items + i)));
    const batten_shape *shape = picked ? picked : &(*model)->entries.items[i].shape;
    const int dim = batten_curve_describe(shape->curve).dim;
    if (dim == 2 || dim == 3)
      CLI_TRY(cli_check(BT_PUSH(figure->shapes, *shape)));
  }
  if (figure->shapes.count == 0)
    return cli_refuse("%s holds no curve in 2-D or 3-D to plot", file);
  choose_view(figure, plane);
  bt_output output;
  CLI_TRY(cli_check(bt_output_open(&output, path)));
  figure->chart.output = &output;
  const batten_status status = bt_output_close(&output, draw(figure));
  figure->chart.output = NULL;
  CLI_TRY(cli_check(status));
  if (figure->shapes.count < count || (!picked && batten_model_omission_count(*model) > 0))
    return cli_refuse("%s holds more than the %zu curves drawn; 'batten info' lists it all", file,
                      figure->shapes.count);
  return CLI_DONE;
}

static cli_status run(const cli_arguments *arguments) {
  batten_model *model = NULL;
  drawing figure = {0};
  const cli_status status = plot(arguments, &model, &figure);
  BT_RELEASE(figure.shapes);
  batten_model_destroy(model);
  return status;
}

const cli_verb cli_plot = {.name = "plot",
                           .synopsis = "FILE -o OUT.svg [OPTION]...",
                           .summary =
                               "Draw curves with their control polygons, knots and curvature combs",
                           .details = "It draws every curve of the file, unless --index picks one.",
                           .min_files = 1,
                           .max_files = 1,
                           .options = {&cli_index_option, &plane_option, &output_option},
                           .run = run};
