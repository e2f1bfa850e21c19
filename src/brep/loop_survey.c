#include "brep/loop_survey.h"

enum { TRIM_STEPS = 8 };

bt_loop_survey bt_survey_loop(const bt_body *body, const bt_brep_loop *loop) {
  bt_loop_survey survey = {.box = bt_box_empty()};
  double first_u = 0;
  for (uint32_t i = 0; i < loop->coedge_count; i++) {
    const bt_coedge coedge = body->coedges.items[loop->first_coedge + i];
    const bt_brep_trim *trim = body->trims.items + coedge.trim - 1;
    double t[TRIM_STEPS + 1];
    bt_uv uv[TRIM_STEPS + 1];
    for (int k = 0; k <= TRIM_STEPS; k++)
      t[k] = bt_lerp(trim->range[coedge.reversed], trim->range[!coedge.reversed],
                     (double)k / TRIM_STEPS);
    bt_pcurve_eval(&trim->pcurve, t, TRIM_STEPS + 1, uv);
    if (i == 0)
      first_u = uv[0].at[0];
    for (int k = 0; k < TRIM_STEPS; k++) {
      bt_box_add_point(&survey.box, bt_vec3_padded(uv[k].at, 2));
      survey.area +=
          (uv[k + 1].at[1] - uv[k].at[1]) * ((uv[k].at[0] + uv[k + 1].at[0]) / 2 - first_u);
    }
  }
  return survey;
}
