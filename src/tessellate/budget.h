/* How the tolerance is shared out. */
#ifndef BT_TESSELLATE_BUDGET_H
#define BT_TESSELLATE_BUDGET_H

#include "brep/trace.h"
#include "tessellate/body_mesh.h"

/* The default tolerance is the diagonal over this, as the public headers promise. */
#define BT_DEFAULT_TOLERANCE_DIVISOR 1000

/* Work is refused beforehand only if a rough estimate exceeds the limit by this factor. */
#define BT_ESTIMATE_MARGIN 2

/* A third of a turn. An edge that spans more no longer shows which way round it goes. */
#define BT_MAX_TURN (2 * BT_PI / 3)

typedef struct {
  double tolerance;
  double sample; /* the most at any sample of a triangle; the rest is for what lies between them */
  double chord;  /* the largest sagitta of an edge's segments */
  double gap;    /* the most of a gap in the file, from an edge to its face, that is made up for */
  double trace;  /* the most between an edge and its trace */
  double angle;  /* as in bt_mesh_settings */
  double turn_chord; /* the distance between two unit normals that are `angle` apart; or infinite */
  double diagonal_chord; /* the same across a cell whose sides both turn by `angle` */
  double max_edge;       /* or infinite */
  size_t max_triangles, grid[2];
  bool prove;
} bt_budget;

bt_budget bt_budget_for(const bt_mesh_settings *settings);

/* On a spline the angle would chase every wrinkle. So what sags less than this, on a shape of that
 * size, may turn as it likes. */
double bt_wrinkle_sagitta(const bt_budget *budget, double size);

/* Sets the message, and returns the status, for a job over its limit. */
batten_status bt_too_many_triangles(const bt_budget *budget);

#endif
