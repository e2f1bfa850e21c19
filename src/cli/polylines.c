#include "cli/polylines.h"
#include "io/assembly/progress.h"
#include "io/model/places.h"
#include "io/write/geometry.h"
#include "tessellate/budget.h"

/* The options and the result are in the unit that `scale` leads to. */
static batten_status flatten(const batten_shape *shape, double scale,
                             batten_flatten_options options, batten_polyline **out) {
  options.tolerance /= scale;
  memcpy(options.range, shape->u_range, sizeof options.range);
  BT_TRY(batten_curve_flatten(shape->curve, &options, out));
  batten_polyline *line = *out;
  for (size_t i = 0; i < line->count * (size_t)line->dim; i++)
    line->points[i] *= scale;
  line->tolerance *= scale;
  return BATTEN_OK;
}

/* Each curve is flattened at its own default. */
static void add_to_box(const bt_assembly_source *source, bt_box *box) {
  for (size_t i = 0; i < source->model->entries.count; i++) {
    const batten_shape *shape = &source->model->entries.items[i].shape;
    batten_polyline *line;
    if (!shape->curve ||
        flatten(shape, source->scale, (batten_flatten_options){0}, &line) != BATTEN_OK)
      continue; /* it will fail again, and be reported then */
    for (size_t k = 0; k < line->count; k++)
      bt_box_add_point(box, bt_line_point(line, k));
    batten_polyline_destroy(line);
  }
}

static double default_tolerance(const batten_assembly *assembly) {
  bt_box box = bt_box_empty();
  for (size_t i = 0; i < assembly->sources.count; i++)
    add_to_box(assembly->sources.items + i, &box);
  return bt_box_diagonal(&box) / BT_DEFAULT_TOLERANCE_DIVISOR;
}

static batten_status flatten_source(const bt_assembly_source *source,
                                    batten_flatten_options options, const bt_watch *watch,
                                    cli_polylines *lines, cli_report_entry *report) {
  for (size_t i = 0; i < source->model->entries.count; i++) {
    const bt_model_entry *entry = source->model->entries.items + i;
    if (!entry->shape.curve)
      continue;
    BT_TRY(bt_watch_check(watch, 0));
    BT_TRY(BT_RESERVE(*lines, lines->count + 1));
    batten_polyline *line = NULL;
    if (batten_curve_describe(entry->shape.curve).dim > 3)
      batten_set_error(BATTEN_UNSUPPORTED, "it has more than 3 dimensions");
    else
      flatten(&entry->shape, source->scale, options, &line);
    if (!line) {
      report->skipped++;
      BT_TRY(bt_problems_add(&report->problems, "%s is left out: %s",
                             bt_name_shape(source->name, entry->index).text, batten_last_error()));
      continue;
    }
    report->curves++;
    report->segments += line->count - 1;
    lines->items[lines->count++] = (batten_line){line, entry->shape.name};
  }
  return BATTEN_OK;
}

batten_status cli_flatten_curves(const batten_assembly *assembly,
                                 const batten_assembly_options *options, cli_polylines *lines,
                                 cli_report_entry *report) {
  for (size_t i = 0; i < assembly->sources.count; i++)
    for (size_t k = 0; k < assembly->sources.items[i].model->entries.count; k++)
      if (assembly->sources.items[i].model->entries.items[k].plain_curve)
        BT_TRY(bt_entry_prepare(assembly->sources.items[i].model->entries.items + k));
  if (report->tolerance == 0)
    report->tolerance = default_tolerance(assembly);
  const batten_flatten_options for_curves = {.tolerance = report->tolerance,
                                             .angle = options->angle,
                                             .max_segments = options->max_triangles};
  bt_progress progress = {.tell = options->progress, .context = options->progress_context};
  const bt_watch watch = bt_progress_watch(&progress);
  for (size_t i = 0; i < assembly->sources.count; i++)
    BT_TRY(flatten_source(assembly->sources.items + i, for_curves, &watch, lines, report));
  return bt_watch_check(&watch, 0);
}

void cli_polylines_release(cli_polylines *lines) {
  for (size_t i = 0; i < lines->count; i++)
    batten_polyline_destroy((batten_polyline *)lines->items[i].polyline);
  BT_RELEASE(*lines);
}
