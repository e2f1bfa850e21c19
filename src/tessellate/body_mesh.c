/* Runs the stages that job.h describes. */
#include "brep/bounds.h"
#include "brep/recognition/recognise.h"
#include "brep/sewing/sew.h"
#include "tessellate/facets.h"
#include "tessellate/job.h"

/* Of the largest coordinate: 64 times the rounding noise. */
#define MIN_TOLERANCE 0x1p-38

/* The squares of larger ones overflow, so that no default tolerance is found. */
#define MAX_COORDINATE 1e150

/* Of the diagonal. A job is tried at this first if it is that many times finer still. */
#define TRIAL_TOLERANCE 1e-4
#define TRIAL_MIN_RATIO 16

/* Of the diagonal. So is one whose edges are to be shorter than this. */
#define TRIAL_EDGE 1e-3

/* A triangle's area, on average, over the square of the limit on its edges. */
#define AREA_OF_SQUARED_EDGE 0.2

static bool needs_refining(const bt_job *job, const bt_face_work *face) {
  return face->outline.surface.shape.kind != BT_PLANE || face->forbidden.count > 0 ||
         job->budget.grid[0] || isfinite(job->budget.max_edge);
}

static batten_status mesh_face(const bt_job *job, bt_face_work *face, bt_workspace *space) {
  face->stage = BT_MESHED;
  if (face->outline.face->facet_count > 0)
    return bt_face_copy_facets(job, face);
  bt_outline *outline = &face->outline;
  BT_TRY(bt_face_triangulate(face, space));
  BT_TRY(bt_outline_collect_requests(outline));
  if (!outline->outdated && needs_refining(job, face)) {
    BT_TRY(bt_face_add_seeds(job, face, &space->mesh));
    BT_TRY(bt_face_refine(job, face, &space->mesh));
    BT_TRY(bt_outline_collect_requests(outline));
  }
  if (outline->outdated) {
    face->stage = BT_NEEDS_OUTLINE;
    return BATTEN_OK;
  }
  BT_TRY(bt_face_add_fillers(job, face, space));
  BT_TRY(bt_face_make_patch(job, face, space));
  BT_RELEASE(face->charted);
  bt_outline_shrink(outline);
  return BATTEN_OK;
}

static batten_status run_stages(bt_job *job, bt_body_mesh *out) {
  for (bool again = true; again;) {
    BT_TRY(bt_job_outline(job));
    BT_TRY(bt_job_run(job, BT_NEEDS_TRIANGLES, mesh_face));
    BT_TRY(bt_job_add_nodes(job, &again));
    if (again)
      continue;
    BT_TRY(bt_analyze_shells(job, &again));
    if (again)
      BT_TRY(bt_job_add_nodes(job, &again)); /* none, but it counts as a round */
  }
  *out = (bt_body_mesh){.closed_shells = job->closed_shells,
                        .open_shells = job->open_shells,
                        .leaking_shells = job->leaking_shells};
  for (size_t i = 0; i < job->body->faces.count; i++) {
    if (job->faces[i].stage != BT_MESHED)
      continue;
    out->gap = bt_max(job->faces[i].gap, out->gap);
    if (job->faces[i].patch.is_sampled && out->sampled_faces++ == 0)
      out->first_sampled_face = i;
  }
  BT_TRY(bt_meet_in_wide_gaps(job));
  return bt_assemble(job, &out->mesh);
}

/* Of the tolerance: how far a spline may be from the analytic surface that stands in for it. */
#define RECOGNITION_SLACK 1e-3

/* A grid lies in the parameters that a face was given. */
static batten_status sew(const bt_body *loose, const bt_mesh_settings *settings, bt_body *sewn) {
  if (settings->grid[0] || !bt_has_faces_to_recognise(loose))
    return bt_sew(loose, settings->tolerance, settings->threads, &settings->watch, sewn);
  bt_body analytic;
  batten_status status = bt_recognise_faces(loose, RECOGNITION_SLACK * settings->tolerance,
                                            settings->threads, &analytic);
  if (status == BATTEN_OK)
    status = bt_sew(&analytic, settings->tolerance, settings->threads, &settings->watch, sewn);
  bt_body_release(&analytic);
  return status;
}

static batten_status run_job(const bt_body *body, const bt_mesh_settings *settings,
                             bt_body_mesh *out) {
  bt_job job;
  batten_status status = bt_job_start(&job, body, settings);
  if (status == BATTEN_OK)
    status = run_stages(&job, out);
  bt_job_release(&job);
  return status;
}

static batten_status split_and_mesh(const bt_body *body, const bt_mesh_settings *settings,
                                    bt_body_mesh *out) {
  if (settings->max_edge == 0 || body->facets.count == 0)
    return run_job(body, settings, out);
  const bt_budget budget = bt_budget_for(settings);
  bt_body split;
  batten_status status = bt_split_facets(body, &budget, &split);
  if (status == BATTEN_OK)
    status = run_job(&split, settings, out);
  bt_split_facets_release(&split);
  return status;
}

static batten_status sew_and_mesh(const bt_body *body, const bt_mesh_settings *settings,
                                  bt_body_mesh *out) {
  if (!body->loose)
    return split_and_mesh(body, settings, out);
  bt_body sewn = {0};
  batten_status status = sew(body, settings, &sewn);
  if (status == BATTEN_OK)
    status = split_and_mesh(&sewn, settings, out);
  bt_body_release(&sewn);
  return status;
}

/* A trial's faces are no progress. */
static bool should_stop_trial(void *watch, size_t faces) {
  (void)faces;
  return bt_watch_check(watch, 0) != BATTEN_OK;
}

/* Sets the count of triangles at another tolerance, and their area. */
static batten_status run_trial(const bt_body *body, const bt_mesh_settings *settings,
                               double tolerance, double *triangles, double *area) {
  const bt_mesh_settings coarse = {
      .tolerance = tolerance,
      .max_triangles = settings->max_triangles,
      .threads = settings->threads,
      .watch = {settings->watch.should_stop ? should_stop_trial : NULL, (void *)&settings->watch}};
  const bt_budget budget = bt_budget_for(settings);
  bt_body_mesh trial;
  const batten_status status = sew_and_mesh(body, &coarse, &trial);
  if (status != BATTEN_OK)
    return status == BATTEN_UNSUPPORTED ? bt_too_many_triangles(&budget) : status;
  *triangles = (double)trial.mesh->triangle_count;
  *area = 0;
  const bt_vec3 *points = (const bt_vec3 *)trial.mesh->positions;
  for (size_t i = 0; i < trial.mesh->triangle_count; i++) {
    const uint32_t *corners = trial.mesh->triangles + 3 * i;
    *area += bt_length(bt_cross(bt_sub(points[corners[1]], points[corners[0]]),
                                bt_sub(points[corners[2]], points[corners[0]]))) /
             2;
  }
  bt_release(trial.mesh);
  return BATTEN_OK;
}

/* Before a very fine job, meshes the body at two coarse tolerances and follows the trend, rather
 * than fill the memory up to the limit. The trend only steepens as surfaces take over from their
 * edges. */
static batten_status check_demand(const bt_body *body, const bt_mesh_settings *settings,
                                  double diagonal) {
  const bt_budget budget = bt_budget_for(settings);
  const size_t cells = bt_size_mul(bt_size_mul(budget.grid[0], budget.grid[1]), body->faces.count);
  if (cells > budget.max_triangles / 2)
    return bt_too_many_triangles(&budget);
  const double trial_tolerance = TRIAL_TOLERANCE * diagonal;
  if (budget.grid[0] || (budget.tolerance >= trial_tolerance / TRIAL_MIN_RATIO &&
                         budget.max_edge >= TRIAL_EDGE * diagonal))
    return BATTEN_OK;
  double counts[2] = {0};
  double area = 0;
  BT_TRY(run_trial(body, settings, 4 * trial_tolerance, counts, &area));
  BT_TRY(run_trial(body, settings, trial_tolerance, counts + 1, &area));
  const double power = bt_min(log2(counts[1] / counts[0]) / 2, 1);
  const double expected = bt_max(counts[1] * pow(trial_tolerance / budget.tolerance, power),
                                 area / (AREA_OF_SQUARED_EDGE * budget.max_edge * budget.max_edge));
  return expected > BT_ESTIMATE_MARGIN * (double)budget.max_triangles
             ? bt_too_many_triangles(&budget)
             : BATTEN_OK;
}

batten_status bt_mesh_body(const bt_body *body, const bt_mesh_settings *settings,
                           bt_body_mesh *out) {
  *out = (bt_body_mesh){0};
  BT_TRY(batten_kernel_resolve(BATTEN_KERNEL_AUTO, NULL)); /* so that no evaluation can fail */
  const bt_box box = bt_body_rough_box(body);
  const double diagonal = bt_box_diagonal(&box);
  if (settings->tolerance == 0 && bt_box_max_abs(&box) > MAX_COORDINATE && diagonal > 0)
    return bt_invalid("coordinates of size %s are too large to mesh",
                      bt_number(bt_box_max_abs(&box)).text);
  if (diagonal > 0 && settings->tolerance > 0 &&
      settings->tolerance < MIN_TOLERANCE * bt_box_max_abs(&box))
    return bt_invalid("a tolerance of %s is finer than coordinates of size %s can hold",
                      bt_number(settings->tolerance).text, bt_number(bt_box_max_abs(&box)).text);
  if (settings->tolerance > 0)
    BT_TRY(check_demand(body, settings, diagonal));
  return sew_and_mesh(body, settings, out);
}
