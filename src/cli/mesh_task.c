#include "cli/mesh_task.h"
#include "cli/mesh_output.h"
#include "cli/unit.h"
#include "core/system/file.h"
#include "core/system/process.h"
#include "io/text/number.h"

typedef struct {
  cli_mesh_task *task;
  cli_report_entry *report;
  const cli_mesh_settings *settings;
  batten_assembly_options options;
  double deadline;
  const char *input; /* that is being read */
  batten_assembly *assembly;
  size_t problems_taken; /* of the assembly's, into the report */
  size_t not_chosen;     /* shapes that --only leaves out */
  cli_polylines lines;
} task_state;

/* After a job's only output the process ends, so its model is not freed piece by piece. A leak
 * checker still finds it from here. */
static batten_assembly *volatile last_assembly;

static int is_overdue(void *context, size_t faces_done, size_t face_count) {
  (void)faces_done;
  (void)face_count;
  return bt_monotonic_seconds() > ((const task_state *)context)->deadline;
}

static bool wants_faces(const cli_mesh_settings *settings) {
  return settings->format->holds_mesh && settings->shapes != CLI_ONLY_CURVES;
}

static bool wants_curves(const cli_mesh_settings *settings) {
  return settings->format->holds_lines && settings->shapes != CLI_ONLY_SURFACES;
}

static batten_status take_problems(task_state *state) {
  while (state->problems_taken < batten_assembly_problem_count(state->assembly))
    BT_TRY(bt_problems_add_text(&state->report->problems,
                                batten_assembly_problem(state->assembly, state->problems_taken++)));
  return BATTEN_OK;
}

/* Counts the shapes that are refused, or of a kind that is not to be written. */
static batten_status count_left_out(task_state *state, const char *file,
                                    const batten_model *model) {
  const bt_geometry_format *format = state->settings->format;
  size_t refused = 0;
  size_t curves = 0;
  for (size_t i = 0; i < model->entries.count; i++) {
    refused += model->entries.items[i].shape.refusal != NULL;
    curves += bt_entry_is_curve(model->entries.items + i);
  }
  size_t unwanted = 0;
  if (!wants_faces(state->settings))
    unwanted = model->shape_count - model->hidden_count - refused - curves;
  else if (!wants_curves(state->settings))
    unwanted = curves;
  state->report->skipped += refused + unwanted;
  if (state->settings->shapes != CLI_ALL_SHAPES)
    state->not_chosen += unwanted;
  if (unwanted == 0 || state->settings->shapes != CLI_ALL_SHAPES)
    return BATTEN_OK;
  if (format->holds_mesh && model->curves_are_construction)
    return bt_problems_add(&state->report->notes,
                           "%s: passed over beside the faces: curves: %zu; .obj holds both", file,
                           curves);
  return bt_problems_add(
      &state->report->problems, "%s: %zu %s left out, which %s cannot hold; .obj holds both", file,
      unwanted, format->holds_mesh ? "curves are" : "surfaces are", format->extension);
}

/* An assembly may have its parts in other files. */
static void observe_file(void *context, const char *path) {
  const task_state *state = context;
  if (strcmp(path, state->input) != 0)
    cli_receipt_add_input(&state->task->receipt, path);
}

static batten_status read_input(task_state *state, const char *file) {
  batten_model *model;
  state->input = file;
  bt_file_observe(observe_file, state);
  const batten_status status =
      bt_assembly_read_model((bt_input){.name = file}, &state->options, &model);
  bt_file_observe(NULL, NULL);
  if (status == BATTEN_CANCELLED)
    return status;
  if (status != BATTEN_OK)
    return bt_problems_add_text(&state->report->problems, batten_last_error());
  BT_TRY(bt_assembly_add_model(state->assembly, file, model));
  if (batten_model_warning(model))
    BT_TRY(bt_problems_add_text(&state->report->notes, batten_model_warning(model)));
  BT_TRY(take_problems(state));
  return count_left_out(state, file, model);
}

/* Nobody expects a part to come out in the user units of an SVG. */
static batten_status note_user_unit(const task_state *state) {
  const batten_assembly *assembly = state->assembly;
  const bt_assembly_source *drawing = NULL;
  for (size_t i = 0; i < assembly->sources.count && state->options.unit == 0; i++) {
    const bt_assembly_source *source = assembly->sources.items + i;
    if (!drawing && source->model->assembly.unit > 0 && !source->model->page.y_down)
      break;
    drawing = !drawing && source->model->page.y_down ? source : drawing;
    if (drawing && source->scale != 1)
      BT_TRY(bt_problems_add(&state->report->notes,
                             "%s: converted to the user unit of %s, which is %s; --unit picks "
                             "another",
                             source->name, drawing->name, cli_unit_name(state->report->unit).text));
  }
  return BATTEN_OK;
}

static batten_status read_inputs(task_state *state) {
  cli_report_entry *report = state->report;
  BT_TRY(bt_assembly_create(state->options.unit, &state->assembly));
  batten_assembly *assembly = state->assembly;
  assembly->omits_faces = state->settings->shapes == CLI_ONLY_CURVES;
  for (size_t i = 0; i < report->input_count; i++)
    BT_TRY(read_input(state, report->inputs[i]));
  BT_TRY(bt_assembly_finish(assembly));
  report->unit = batten_assembly_unit(assembly);
  for (size_t i = 0; report->unit > 0 && i < assembly->sources.count; i++)
    if (assembly->sources.items[i].model->assembly.unit == 0)
      BT_TRY(bt_problems_add(
          &report->notes,
          "%s: its unit is not known, so it is taken to be in %s, and is not converted",
          assembly->sources.items[i].name, cli_unit_name(report->unit).text));
  return note_user_unit(state);
}

static void count_body(const batten_body *body, const bt_body_use *use, cli_report_entry *report) {
  const batten_mesh *mesh = body->mesh;
  size_t meshed = 0;
  for (size_t i = 0; mesh && i < mesh->face_count; i++)
    meshed += mesh->faces[i].error == NULL;
  report->faces += use->instance_count * meshed;
  report->skipped += use->instance_count * (body->face_count - meshed);
  if (!mesh || mesh->triangle_count == 0)
    return;
  report->bodies++;
  report->sampled_faces += use->instance_count * body->sampled_faces;
  report->instances += use->instance_count;
  report->triangles += use->instance_count * mesh->triangle_count;
  report->open_edges += use->instance_count * mesh->open_edges;
  report->deviation = bt_max(mesh->deviation * use->stretch, report->deviation);
  report->gap = bt_max(body->gap * use->stretch, report->gap);
}

static batten_status mesh_bodies(task_state *state) {
  batten_assembly *assembly = state->assembly;
  cli_report_entry *report = state->report;
  BT_TRY(batten_assembly_tessellate(assembly, &state->options));
  BT_TRY(take_problems(state));
  for (size_t i = 0; i < batten_assembly_body_count(assembly); i++)
    count_body(assembly->bodies + i, assembly->uses.items + i, report);
  if (report->faces > 0)
    report->tolerance = assembly->meshes.settings.tolerance;
  return state->settings->report ? bt_assembly_measure(assembly, &report->measures) : BATTEN_OK;
}

/* In a folder, a drawing among solids is just what --only is for. */
static batten_status explain_no_output(const task_state *state) {
  cli_report_entry *report = state->report;
  if (report->problems.count > 0)
    return BATTEN_OK;
  if (state->not_chosen == 0 || !state->settings->to_folder)
    return bt_invalid("there is nothing to write");
  return bt_problems_add(&report->notes, "%s: --only leaves nothing to write", report->inputs[0]);
}

static batten_status make_output(task_state *state) {
  const cli_mesh_settings *settings = state->settings;
  if (!settings->split)
    BT_TRY(cli_check_output(state->task, state->task->output));
  BT_TRY(read_inputs(state));
  if (wants_faces(settings) && batten_assembly_body_count(state->assembly) > 0)
    BT_TRY(mesh_bodies(state));
  if (wants_curves(settings))
    BT_TRY(cli_flatten_curves(state->assembly, settings, &state->options, &state->lines,
                              state->report));
  if (state->report->faces + state->report->curves == 0)
    return explain_no_output(state);
  return cli_write_output(state->task, settings, state->assembly, &state->lines);
}

void cli_mesh_task_run(cli_mesh_task *task, const cli_mesh_settings *settings) {
  cli_report_entry *report = &task->report;
  const double start = bt_monotonic_seconds();
  task_state state = {.task = task,
                      .report = report,
                      .settings = settings,
                      .options = settings->options,
                      .deadline = start + settings->timeout};
  if (settings->timeout > 0) {
    state.options.progress = is_overdue;
    state.options.progress_context = &state;
  }
  report->tolerance = settings->options.tolerance;
  cli_receipt_begin(&task->receipt, report->inputs, report->input_count, settings);
  const batten_status status = make_output(&state);
  report->timed_out = status == BATTEN_CANCELLED;
  if (report->timed_out)
    batten_set_error(status, "given up after the timeout of %s s",
                     bt_shortest(settings->timeout).text);
  if (status != BATTEN_OK)
    bt_problems_add(&report->problems, "%s: %s", report->inputs[0], batten_last_error());
  task->has_failed = status != BATTEN_OK || report->problems.count > 0;
  report->seconds = bt_monotonic_seconds() - start;
  cli_polylines_release(&state.lines);
  if (settings->to_folder)
    batten_assembly_destroy(state.assembly);
  else
    last_assembly = state.assembly;
}

cli_status cli_mesh_task_finish(cli_mesh_task *task, const cli_mesh_settings *settings) {
  cli_report_entry *report = &task->report;
  cli_report(report, settings->report);
  if (task->has_failed && report->problems.count == 0)
    cli_note("%s: out of memory", report->inputs[0]);
  /* The receipt comes last, so that whatever is skipped after a kill has its line in the report. */
  const bool is_reported = !settings->report || !settings->report->file.error;
  if (!task->has_failed && is_reported && report->outputs.count > 0)
    cli_receipt_keep(&task->receipt, task->output, settings);
  cli_receipt_release(&task->receipt);
  cli_report_release(report);
  return task->has_failed ? CLI_REFUSED : CLI_DONE;
}
