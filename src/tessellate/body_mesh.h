/* Meshing one body of the solid model. */
#ifndef BT_TESSELLATE_BODY_MESH_H
#define BT_TESSELLATE_BODY_MESH_H

#include "brep/body.h"
#include "core/watch.h"

enum { BT_DEFAULT_MAX_TRIANGLES = 20000000 };

typedef struct {
  double tolerance;     /* 0 only if bt_body_extreme_points() finds none */
  double angle;         /* the most, in radians, that a tangent or a normal turns along an edge of
                           the mesh; 0: any */
  size_t max_triangles; /* 0: the default */
  size_t grid[2];       /* as in batten_mesh_options */
  int threads;
  double max_edge; /* the longest edge of a triangle; 0: any */
  bool prove;      /* the tolerance on splines, rather than only sample it */
  bt_watch watch;
} bt_mesh_settings;

#define BT_NO_AREA "the face has no area"

/* A sliver of no width between two other faces has no triangles, and no error. */
typedef struct {
  batten_mesh
      *mesh;  /* with a face for each of the body's; a refused one has its refusal as error */
  double gap; /* the farthest that an edge or a vertex lies from a face that it bounds */
  size_t sampled_faces, first_sampled_face; /* on which the tolerance is not proved */
  size_t closed_shells, open_shells;        /* as they came out, by what hangs together */
  size_t leaking_shells;                    /* that the file calls closed, but that came out open */
} bt_body_mesh;

/* Fails as batten_tessellate() does, or with BATTEN_CANCELLED. Calls from a parallel region stay on
 * their thread. */
batten_status bt_mesh_body(const bt_body *body, const bt_mesh_settings *settings,
                           bt_body_mesh *out);

/* Appends points on the body's faces whose box, however they are turned, is about the body's. */
batten_status bt_body_extreme_points(const bt_body *body, int threads, bt_points *points);

/* For the faces' outlines in (u, v) alone, see bt_job_outline() in tessellate/job.h. */

#endif
