/* A face that gives up its trims has its edges projected. On a closed surface only the direction of
 * its loops then tells which side of them is meant, so that is settled while the trims are there.
 */
#include "brep/face_surface.h"
#include "brep/loop_survey.h"
#include "brep/recognition/forms.h"
#include "brep/recognition/recognise.h"
#include "core/box.h"
#include "core/split.h"

enum { FACE_COST = 8000 }; /* nanoseconds, roughly */

/* Of a face's size. A small face that is nearly flat still has normals of its own. */
#define MAX_SLACK_SHARE 1e-4

/* Of the rectangle around it. A loop with less area may have no inside, as a line that is closed
 * by going back. */
#define LEAST_AREA_SHARE 1e-2

typedef struct {
  bt_body *body;
  double slack;
} job;

static bool has_inside(const bt_loop_survey *survey) {
  const bt_vec3 size = bt_sub(survey->box.high, survey->box.low);
  return fabs(survey->area) > LEAST_AREA_SHARE * size.x * size.y;
}

/* In doubt, unless the first loop holds the others. *outer is its survey. */
static bool has_plain_loops(const bt_body *body, const bt_brep_face *face, bt_loop_survey *outer) {
  const bt_brep_loop *loops = body->loops.items + face->first_loop;
  *outer = bt_survey_loop(body, loops);
  for (uint32_t i = 1; i < face->loop_count; i++) {
    const bt_loop_survey hole = bt_survey_loop(body, loops + i);
    const bt_vec3 inside = bt_lerp_vec3(hole.box.low, hole.box.high, 0.5);
    if (!has_inside(&hole) || fabs(hole.area) >= fabs(outer->area) ||
        !bt_box_contains(&outer->box, inside))
      return false;
  }
  return has_inside(outer);
}

static void reverse_loop(bt_body *body, const bt_brep_loop *loop) {
  bt_coedge *coedges = body->coedges.items + loop->first_coedge;
  for (uint32_t i = 0; i < loop->coedge_count; i++)
    coedges[i].reversed = !coedges[i].reversed;
  for (uint32_t i = 0, k = loop->coedge_count - 1; i < k; i++, k--) {
    const bt_coedge early = coedges[i];
    coedges[i] = coedges[k];
    coedges[k] = early;
  }
}

/* With the face on their left, seen from outside. */
static void direct_loops(bt_body *body, bt_brep_face *face, const bt_loop_survey *outer) {
  const bt_brep_loop *loops = body->loops.items + face->first_loop;
  if ((outer->area < 0) != face->reversed)
    reverse_loop(body, loops);
  for (uint32_t i = 1; i < face->loop_count; i++)
    if ((bt_survey_loop(body, loops + i).area > 0) != face->reversed)
      reverse_loop(body, loops + i);
  face->undirected = false;
}

static void drop_trims(bt_body *body, const bt_brep_face *face, double slack) {
  for (uint32_t i = 0; i < face->loop_count; i++) {
    const bt_brep_loop *loop = body->loops.items + face->first_loop + i;
    for (uint32_t k = 0; k < loop->coedge_count; k++) {
      bt_coedge *coedge = body->coedges.items + loop->first_coedge + k;
      if (coedge->trim)
        bt_recognise_edge(body->edges.items + coedge->edge, slack);
      coedge->trim = 0;
    }
  }
}

static double net_size(const batten_surface *spline) {
  const batten_surface_desc desc = batten_surface_describe(spline);
  bt_box box = bt_box_empty();
  for (size_t i = 0; i < desc.u.count * desc.v.count; i++)
    bt_box_add_point(&box, bt_vec3_padded(desc.points + 3 * i, 3));
  return bt_box_diagonal(&box);
}

static void recognise_face(bt_body *body, bt_brep_face *face, double slack) {
  const batten_surface *spline = face->surface.spline;
  slack = bt_min(MAX_SLACK_SHARE * net_size(spline), slack);
  bt_analytic_form form;
  if (!bt_recognise_plane(spline, slack, &form)) {
    bt_loop_survey outer;
    if (!bt_face_is_trimmed(body, face) || !has_plain_loops(body, face, &outer))
      return;
    const bt_uv low = {{outer.box.low.x, outer.box.low.y}};
    const bt_uv high = {{outer.box.high.x, outer.box.high.y}};
    if (!bt_recognise_revolution(spline, low, high, slack, &form))
      return;
    direct_loops(body, face, &outer);
  }
  drop_trims(body, face, slack);
  face->surface = form.surface;
  face->reversed = face->reversed != form.flipped;
}

static bool is_candidate(const bt_brep_face *face) {
  return face->may_be_analytic && face->surface.kind == BT_SPLINE_SURFACE && face->loop_count > 0;
}

bool bt_has_faces_to_recognise(const bt_body *loose) {
  for (size_t i = 0; i < loose->faces.count; i++)
    if (is_candidate(loose->faces.items + i))
      return true;
  return false;
}

static void recognise_some(const void *context, size_t begin, size_t end) {
  const job *work = context;
  for (size_t i = begin; i < end; i++)
    if (is_candidate(work->body->faces.items + i))
      recognise_face(work->body, work->body->faces.items + i, work->slack);
}

batten_status bt_recognise_faces(const bt_body *loose, double slack, int threads, bt_body *copy) {
  *copy = (bt_body){.loose = true};
  BT_TRY(bt_body_append(copy, loose));
  const job work = {copy, slack};
  bt_split(recognise_some, &work, (batten_range){0, copy->faces.count}, FACE_COST, threads);
  return BATTEN_OK;
}
