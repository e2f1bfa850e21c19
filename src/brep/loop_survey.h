/* A loop of trims in (u, v), from a few points of each: enough for the sign of its area. */
#ifndef BT_BREP_LOOP_SURVEY_H
#define BT_BREP_LOOP_SURVEY_H

#include "brep/body.h"
#include "core/box.h"

typedef struct {
  bt_box box;  /* of (u, v, 0) */
  double area; /* positive if the loop runs counter-clockwise */
} bt_loop_survey;

/* Every coedge must have a trim. */
bt_loop_survey bt_survey_loop(const bt_body *body, const bt_brep_loop *loop);

#endif
