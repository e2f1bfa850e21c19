#include "cli/polylines.h"
#include "cli/join.h"
#include "cli/layout.h"
#include "cli/unit.h"
#include "io/assembly/progress.h"
#include "io/model/places.h"
#include "io/write/dxf.h"
#include "tessellate/budget.h"
#include "tessellate/flatten.h"
#include <float.h>

/* Of the tolerance: with --join, this much is kept back, and ends that are so close become one. */
#define WELD_SHARE (1.0 / 64)

/* Of a tolerance that the user did not choose, which is wide enough to span a cutter's tabs. */
#define DEFAULT_GAP_SHARE 0.1

/* Of the coordinates, and less than flattening keeps back for rounding. */
#define CLOSURE_ROUNDING (8 * DBL_EPSILON)

static void map_point(cli_page_map map, size_t dim, double *point) {
  point[0] *= map.scale[0];
  if (dim > 1)
    point[1] = map.y_shift + point[1] * map.scale[1];
  if (dim > 2)
    point[2] *= map.scale[0];
}

/* The two ends of a periodic spline come from different control points, and differ by rounding. */
static void close_if_periodic(batten_polyline *line) {
  const size_t last = line->count - 1;
  const bt_vec3 start = bt_line_point(line, 0);
  const double size = bt_max(bt_length(start), bt_length(bt_line_point(line, last / 2)));
  const size_t dim = (size_t)line->dim;
  if (last > 2 && bt_distance(start, bt_line_point(line, last)) <= CLOSURE_ROUNDING * size)
    memcpy(line->points + last * dim, line->points, dim * sizeof *line->points);
}

/* The options and the result are in the output's coordinates. */
static batten_status flatten(const bt_model_entry *entry, cli_page_map map,
                             batten_flatten_options options, batten_polyline **out) {
  const size_t dim = (size_t)bt_entry_curve(entry).dim;
  if (dim > 3)
    return bt_unsupported("it has more than 3 dimensions");
  const double stretch = bt_max(map.scale[0], fabs(map.scale[1]));
  options.tolerance /= stretch;
  memcpy(options.range, entry->shape.u_range, sizeof options.range);
  BT_TRY(entry->plain_curve ? bt_flatten(entry->plain_curve, &options, out)
                            : batten_curve_flatten(entry->shape.curve, &options, out));
  batten_polyline *line = *out;
  close_if_periodic(line);
  for (size_t i = 0; i < line->count; i++)
    map_point(map, dim, line->points + i * dim);
  line->tolerance *= stretch;
  return BATTEN_OK;
}

/* Whether its control points are, which is enough. */
static bool is_inside(const batten_curve_desc *curve, cli_page_map map, const bt_box *box) {
  const size_t dim = bt_min_size((size_t)curve->dim, 3);
  for (size_t i = 0; i < curve->u.count; i++) {
    const bt_vec3 given = bt_vec3_padded(curve->points + i * (size_t)curve->dim, dim);
    double at[] = {given.x, given.y, given.z};
    map_point(map, dim, at);
    if (at[0] < box->low.x || at[1] < box->low.y || at[2] < box->low.z || at[0] > box->high.x ||
        at[1] > box->high.y || at[2] > box->high.z)
      return false;
  }
  return true;
}

/* Each curve is flattened at its own default. */
static void add_to_box(const batten_model *model, cli_page_map map, bt_box *box) {
  for (size_t i = 0; i < model->entries.count; i++) {
    const bt_model_entry *entry = model->entries.items + i;
    const batten_curve_desc curve = bt_entry_curve(entry);
    batten_polyline *line;
    if (is_inside(&curve, map, box) ||
        flatten(entry, map, (batten_flatten_options){0}, &line) != BATTEN_OK)
      continue; /* it will fail again, and be reported then */
    for (size_t k = 0; k < line->count; k++)
      bt_box_add_point(box, bt_line_point(line, k));
    batten_polyline_destroy(line);
  }
}

typedef struct {
  const cli_mesh_settings *settings;
  batten_flatten_options options;
  bt_watch watch;
  cli_polylines *lines;
  cli_report_entry *report;
} curve_job;

static double default_tolerance(const curve_job *job, const batten_assembly *assembly) {
  bt_box box = bt_box_empty();
  for (size_t i = 0; i < assembly->sources.count; i++) {
    const bt_assembly_source *source = assembly->sources.items + i;
    add_to_box(source->model, cli_map_to_page(source, &job->lines->page, job->settings), &box);
  }
  return bt_box_diagonal(&box) / BT_DEFAULT_TOLERANCE_DIVISOR;
}

/* Layers of one name in several inputs are one, with the ink of the first that has any. */
static batten_status add_pen(cli_polylines *lines, const batten_model *model, cli_page_map map,
                             bt_pen pen) {
  pen.width = (float)bt_min(pen.width * sqrt(fabs(map.scale[0] * map.scale[1])), FLT_MAX);
  if (pen.layer) {
    const bt_layer *own = bt_layers_at(&model->layers, pen.layer);
    BT_TRY(bt_layers_find(&lines->layers, own->name, &pen.layer));
    bt_layer *layer = bt_layers_at(&lines->layers, pen.layer);
    layer->ink = layer->ink.given ? layer->ink : own->ink;
  }
  return BT_PUSH(lines->pens, pen);
}

static batten_status flatten_source(const curve_job *job, const bt_assembly_source *source) {
  cli_polylines *lines = job->lines;
  cli_report_entry *report = job->report;
  const cli_page_map map = cli_map_to_page(source, &lines->page, job->settings);
  for (size_t i = 0; i < source->model->entries.count; i++) {
    const bt_model_entry *entry = source->model->entries.items + i;
    if (!bt_entry_is_curve(entry))
      continue;
    BT_TRY(bt_watch_check(&job->watch, 0));
    BT_TRY(BT_RESERVE(lines->lines, lines->lines.count + 1));
    batten_polyline *line;
    if (flatten(entry, map, job->options, &line) != BATTEN_OK) {
      report->skipped++;
      BT_TRY(bt_problems_add(&report->problems, "%s is left out: %s",
                             bt_name_shape(source->name, entry->index).text, batten_last_error()));
      continue;
    }
    report->curves++;
    lines->lines.items[lines->lines.count++] = (batten_line){line, entry->shape.name};
    BT_TRY(add_pen(lines, source->model, map, entry->pen));
  }
  return BATTEN_OK;
}

static batten_status join(const curve_job *job) {
  const cli_mesh_settings *settings = job->settings;
  const double tolerance = job->report->tolerance;
  const double usual_gap =
      settings->options.tolerance > 0 ? tolerance : DEFAULT_GAP_SHARE * tolerance;
  return cli_join(job->lines, settings->gap > 0 ? settings->gap : usual_gap,
                  WELD_SHARE * tolerance);
}

static batten_status note_lost_unit(const curve_job *job) {
  const double unit = job->lines->page.unit[0];
  if (job->settings->format->write_scene != bt_write_dxf || unit == 0 || bt_dxf_unit_code(unit))
    return BATTEN_OK;
  return bt_problems_add(&job->report->notes,
                         "%s: DXF has no unit of %s, so the output names none; --unit mm gives it "
                         "the real size",
                         job->report->inputs[0], cli_unit_name(unit).text);
}

batten_status cli_flatten_curves(const batten_assembly *assembly, const cli_mesh_settings *settings,
                                 const batten_assembly_options *options, cli_polylines *lines,
                                 cli_report_entry *report) {
  if (assembly->sources.count == 0)
    return BATTEN_OK;
  lines->page = cli_output_page(assembly, settings);
  bt_progress progress = {.tell = options->progress, .context = options->progress_context};
  curve_job job = {.settings = settings,
                   .watch = bt_progress_watch(&progress),
                   .lines = lines,
                   .report = report};
  if (report->tolerance == 0)
    report->tolerance = default_tolerance(&job, assembly);
  job.options = (batten_flatten_options){.tolerance = report->tolerance *
                                                      (settings->join ? 1 - WELD_SHARE : 1),
                                         .angle = options->angle,
                                         .max_segments = options->max_triangles};
  for (size_t i = 0; i < assembly->sources.count; i++)
    BT_TRY(flatten_source(&job, assembly->sources.items + i));
  if (settings->join)
    BT_TRY(join(&job));
  report->paths = lines->lines.count;
  for (size_t i = 0; i < lines->lines.count; i++) {
    const batten_polyline *line = lines->lines.items[i].polyline;
    report->segments += line->count - 1;
    report->closed_paths += bt_line_is_closed(line);
  }
  BT_TRY(note_lost_unit(&job));
  return bt_watch_check(&job.watch, 0);
}

void cli_polylines_release(cli_polylines *lines) {
  for (size_t i = 0; i < lines->lines.count; i++)
    batten_polyline_destroy((batten_polyline *)lines->lines.items[i].polyline);
  BT_RELEASE(lines->lines);
  BT_RELEASE(lines->pens);
  bt_layers_release(&lines->layers);
}
