#include "cli/fit_points.h"
#include "core/system/path.h"
#include "io/text/number.h"
#include <batten/fit.h>
#include <batten/write.h>
#include <math.h>

/* The choices are in the order of their enums. */
static const cli_option method_option = {"--method", "spline|monotone|akima|modified-akima",
                                         "how to go through the points (default spline)", NULL};
static const cli_option count_option = {
    "--count", "N|NxM", "fit N control points by least squares, or a surface's N by M", NULL};
static const cli_option tolerance_option = {
    "--tolerance", "T", "fit few control points, staying within T of every point", NULL};
static const cli_option smooth_option = {
    "--smooth", "P|auto", "smooth with the penalty P on bending, or by cross-validation", NULL};
static const cli_option ends_option = {"--ends", "not-a-knot|natural|periodic",
                                       "the end conditions (default not-a-knot)", NULL};
static const cli_option period_option = {"--period", "P", "a periodic curve's period in t or x",
                                         NULL};
static const cli_option spacing_option = {"--spacing", "chord|uniform|centripetal",
                                          "the steps in the parameter (default chord)", NULL};
static const cli_option function_option = {
    "--function", NULL, "fit y as a function of x, which is then the parameter", NULL};
static const cli_option columns_option = {
    "--columns", "LETTERS", "x, y, z; the parameter t, or u and v; the weight w", NULL};
static const cli_option degree_option = {"--degree", "P", "the spline's degree (default 3)", NULL};
static const cli_option output_option = {"--output", "OUT.json", "the file to write", "-o"};

enum { DEFAULT_DEGREE = 3 };

typedef struct {
  cli_point_layout layout;
  int method, spacing;
  batten_ends ends;
  size_t degree, counts[2];
  double tolerance, penalty, period; /* NAN: not given */
  cli_points points;
  batten_curve *curve;
  batten_surface *surface;
  bt_doubles graph; /* the control points, with their abscissae */
} request;

static cli_status read_amount(const cli_arguments *arguments, const cli_option *option,
                              bool may_be_zero, double *amount) {
  const char *value = cli_value(arguments, option);
  *amount = NAN;
  if (value && (bt_parse_number(value, amount) != BATTEN_OK || !isfinite(*amount) || *amount < 0 ||
                (*amount == 0 && !may_be_zero)))
    return cli_misuse("%s %s: expected %s, with a number %s", option->name, value, option->value,
                      may_be_zero ? "from 0" : "above 0");
  return CLI_DONE;
}

static cli_status read_options(const cli_arguments *arguments, request *job) {
  static const batten_ends all_ends[] = {BATTEN_ENDS_NOT_A_KNOT, BATTEN_ENDS_NATURAL,
                                         BATTEN_ENDS_PERIODIC};
  int ends = 0;
  int directions = 1;
  CLI_TRY(cli_choice(arguments, &method_option, &job->method));
  CLI_TRY(cli_choice(arguments, &ends_option, &ends));
  CLI_TRY(cli_choice(arguments, &spacing_option, &job->spacing));
  CLI_TRY(cli_count(arguments, &degree_option, 1, BATTEN_MAX_DEGREE, &job->degree));
  CLI_TRY(cli_count_pair(arguments, &count_option, 'x', job->degree + 1,
                         INT32_MAX - BATTEN_MAX_DEGREE, job->counts, &directions));
  CLI_TRY(read_amount(arguments, &tolerance_option, false, &job->tolerance));
  CLI_TRY(read_amount(arguments, &period_option, false, &job->period));
  const char *smooth = cli_value(arguments, &smooth_option);
  job->penalty = BATTEN_CROSS_VALIDATE;
  if (!smooth || strcmp(smooth, "auto") != 0)
    CLI_TRY(read_amount(arguments, &smooth_option, true, &job->penalty));
  const bool implies_periodic = !isnan(job->period) && !cli_value(arguments, &ends_option);
  job->ends = implies_periodic ? BATTEN_ENDS_PERIODIC : all_ends[ends];
  const char *columns = cli_value(arguments, &columns_option);
  job->layout = (cli_point_layout){columns, (size_t)directions,
                                   cli_value(arguments, &function_option) ||
                                       (directions == 2 && !(columns && strpbrk(columns, "uv")))};
  return cli_check_columns(&job->layout);
}

static bool has_column(const request *job, char name) {
  return job->layout.columns && strchr(job->layout.columns, name);
}

static cli_status check_surface_options(const cli_arguments *arguments, const request *job) {
  const cli_option *for_curves[] = {&method_option, &tolerance_option, &ends_option, &period_option,
                                    &spacing_option};
  for (size_t i = 0; i < sizeof for_curves / sizeof(cli_option *); i++)
    if (cli_value(arguments, for_curves[i]))
      return cli_misuse("%s is for curves, and does not go with --count NxM", for_curves[i]->name);
  return job->penalty == BATTEN_CROSS_VALIDATE
             ? cli_misuse("--smooth auto is for curves: give a surface its penalty")
             : CLI_DONE;
}

static cli_status check_curve_options(const cli_arguments *arguments, const request *job) {
  const cli_option *kinds[] = {&method_option, &count_option, &tolerance_option, &smooth_option};
  const cli_option *kind = NULL;
  for (size_t i = job->method == 0; i < sizeof kinds / sizeof(cli_option *); i++) {
    if (kind && cli_value(arguments, kinds[i]))
      return cli_misuse("%s does not go with %s", kind->name, kinds[i]->name);
    kind = cli_value(arguments, kinds[i]) ? kinds[i] : kind;
  }
  if (kind && cli_value(arguments, &ends_option) && job->ends != BATTEN_ENDS_PERIODIC)
    return cli_misuse("--ends does not go with %s, unless they are periodic", kind->name);
  if ((kind == &method_option || kind == &smooth_option) && job->degree != DEFAULT_DEGREE)
    return cli_misuse("%s gives a cubic, and does not go with --degree", kind->name);
  if ((!kind || kind == &method_option) && has_column(job, 'w'))
    return cli_misuse("weights need --count, --tolerance or --smooth");
  const bool has_parameters = job->layout.is_graph || has_column(job, 't');
  if (has_parameters && cli_value(arguments, &spacing_option))
    return cli_misuse("--spacing does not go with --function or a column t");
  if (!isnan(job->period) && (!has_parameters || job->ends != BATTEN_ENDS_PERIODIC))
    return cli_misuse("--period is for a periodic curve, with --function or a column t");
  return CLI_DONE;
}

static batten_status fit_curve(request *job) {
  static batten_status (*const methods[])(const batten_data *, int, batten_curve **) = {
      NULL, batten_curve_monotone, batten_curve_akima, batten_curve_modified_akima};
  cli_points *points = &job->points;
  if (!isnan(job->period))
    BT_TRY(cli_close_points(points, job->period));
  const batten_data data = {points->lines.count, (int)points->dim, points->values.items,
                            points->parameters.items, (batten_spacing)job->spacing};
  const double *weights = points->weights.items;
  const bool closed = job->ends == BATTEN_ENDS_PERIODIC;
  const int degree = (int)job->degree;
  if (job->method > 0)
    return methods[job->method](&data, closed, &job->curve);
  if (!isnan(job->tolerance))
    return batten_curve_fit_within(&data, weights, degree, closed, job->tolerance, &job->curve);
  if (!isnan(job->penalty)) {
    double used;
    BT_TRY(batten_curve_smooth(&data, weights, closed, job->penalty, &used, &job->curve));
    if (job->penalty == BATTEN_CROSS_VALIDATE)
      cli_note("cross-validation chose --smooth %.4g", used);
    return BATTEN_OK;
  }
  if (job->counts[0] == 0)
    return batten_curve_interpolate(&data, &(batten_interpolation){degree, job->ends, NULL},
                                    &job->curve);
  const batten_axis axis = {.degree = degree, .count = job->counts[0] + (closed ? job->degree : 0)};
  return (closed ? batten_curve_fit_closed : batten_curve_fit)(&data, weights, &axis, &job->curve);
}

static batten_status fit_surface(request *job) {
  const cli_points *points = &job->points;
  const batten_scattered_data data = {points->lines.count, (int)points->dim, points->values.items,
                                      points->parameters.items};
  const batten_axis u = {.degree = (int)job->degree, .count = job->counts[0]};
  const batten_axis v = {.degree = (int)job->degree, .count = job->counts[1]};
  return batten_surface_fit(&data, points->weights.items, &u, &v,
                            isnan(job->penalty) ? 0 : job->penalty, &job->surface);
}

/* As control points, these give the parameter itself. */
static double greville_abscissa(const batten_axis *axis, size_t i) {
  const double *knots = axis->knots + i + 1;
  double sum = 0;
  for (int k = 1; k < axis->degree; k++)
    sum += knots[k] - knots[0];
  return knots[0] + sum / axis->degree;
}

static batten_status make_curve_graph(request *job) {
  batten_curve *function = job->curve;
  batten_curve_desc desc = batten_curve_describe(function);
  const size_t dim = (size_t)desc.dim;
  for (size_t i = 0; i < desc.u.count; i++) {
    BT_TRY(BT_PUSH(job->graph, greville_abscissa(&desc.u, i)));
    BT_TRY(BT_APPEND(job->graph, desc.points + i * dim, dim));
  }
  desc.dim++;
  desc.points = job->graph.items;
  const batten_status status = batten_curve_create(&desc, &job->curve);
  batten_curve_destroy(function);
  return status;
}

static batten_status make_surface_graph(request *job) {
  batten_surface *function = job->surface;
  batten_surface_desc desc = batten_surface_describe(function);
  for (size_t i = 0; i < desc.u.count * desc.v.count; i++) {
    const double point[] = {greville_abscissa(&desc.u, i / desc.v.count),
                            greville_abscissa(&desc.v, i % desc.v.count), desc.points[i]};
    BT_TRY(BT_APPEND(job->graph, point, 3));
  }
  desc.dim = 3;
  desc.points = job->graph.items;
  const batten_status status = batten_surface_create(&desc, &job->surface);
  batten_surface_destroy(function);
  return status;
}

static cli_status refuse_with_line(const cli_points *points) {
  const char *file = points->table.text.name;
  return cli_note_with_line(file, "row ", "", &points->lines)
             ? CLI_REFUSED
             : cli_refuse("%s: %s", file, batten_last_error());
}

static cli_status fit(const cli_arguments *arguments, request *job) {
  const char *path = cli_value(arguments, &output_option);
  if (!path || !bt_path_ends_with(path, ".json"))
    return cli_misuse("fit needs -o OUT.json");
  CLI_TRY(read_options(arguments, job));
  const bool surface = job->layout.directions == 2;
  CLI_TRY(surface ? check_surface_options(arguments, job) : check_curve_options(arguments, job));
  CLI_TRY(cli_check(cli_read_points(arguments->files[0], &job->layout, &job->points)));
  if ((surface ? fit_surface(job) : fit_curve(job)) != BATTEN_OK)
    return refuse_with_line(&job->points);
  if (job->layout.is_graph)
    CLI_TRY(cli_check(surface ? make_surface_graph(job) : make_curve_graph(job)));
  const batten_shape shape = {.curve = job->curve, .surface = job->surface};
  return cli_check(batten_shapes_write(&shape, 1, path));
}

static cli_status run(const cli_arguments *arguments) {
  request job = {.degree = DEFAULT_DEGREE};
  const cli_status status = fit(arguments, &job);
  cli_release_points(&job.points);
  BT_RELEASE(job.graph);
  batten_curve_destroy(job.curve);
  batten_surface_destroy(job.surface);
  return status;
}

const cli_verb cli_fit = {
    .name = "fit",
    .synopsis = "POINTS.csv -o OUT.json [OPTION]...",
    .summary = "Make a curve or a surface through, or near, a list of points",
    .details =
        "Each row is x, y and perhaps z, unless --columns says otherwise; - is standard input.\n"
        "Without u and v, a surface gives z as a function of x and y. The result is geomdl JSON.",
    .min_files = 1,
    .max_files = 1,
    .options = {&method_option, &count_option, &tolerance_option, &smooth_option, &ends_option,
                &period_option, &spacing_option, &function_option, &columns_option, &degree_option,
                &output_option},
    .run = run};
