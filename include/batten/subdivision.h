/* Subdivision surfaces: the topology is worked out once, then each frame's cage is refined without
 * allocating. The rules are OpenSubdiv's, with its uniform method for semi-sharp creases. */
#ifndef BATTEN_SUBDIVISION_H
#define BATTEN_SUBDIVISION_H

#include <batten/options.h>
#include <stdint.h>

BATTEN_BEGIN_C

typedef struct {
  uint32_t vertices[2]; /* the ends of an edge, or one vertex twice for a corner */
  double sharpness;     /* for how many levels it stays sharp; 10 or more: for ever */
} batten_crease;

/* A polygon mesh, without its positions. Boundaries are sharp, and so is what is not manifold: an
 * edge of three faces, or of two wound in opposite ways, and a vertex where sheets only touch. */
typedef struct {
  size_t vertex_count, face_count;
  const uint32_t *face_sizes; /* 3 or more each; NULL: all quads, or for Loop all triangles */
  const uint32_t *corners; /* the faces' vertices, counter-clockwise, one face behind the other */
  const batten_crease *creases;
  size_t crease_count;
} batten_cage;

typedef enum { BATTEN_SCHEME_CATMULL_CLARK, BATTEN_SCHEME_LOOP } batten_scheme;

typedef struct {
  batten_scheme scheme;
  int levels;         /* 0: one */
  int limit;          /* put the vertices on the limit surface */
  int normals;        /* prepare normals too, and split the vertices on creases of sharpness 10 */
  int smooth_corners; /* round off the vertices that belong to one face alone */
  size_t max_faces;   /* 0: 20 million. A face takes up to 400 bytes. */
} batten_subdivision_options;

typedef struct batten_subdivision batten_subdivision;

/* `options` may be NULL. BATTEN_INVALID names the face, edge or vertex at fault;
 * BATTEN_UNSUPPORTED, at once, is for more than max_faces; or BATTEN_NO_MEMORY. */
BATTEN_API batten_status batten_subdivision_create(const batten_cage *cage,
                                                   const batten_subdivision_options *options,
                                                   batten_subdivision **out);

/* What stays linear in values that have seams. After each is OpenSubdiv's name for it. */
typedef enum {
  BATTEN_LINEAR_BOUNDARIES, /* the outline of each island of a texture: FVAR_LINEAR_BOUNDARIES */
  BATTEN_LINEAR_FORKS,      /* its corners, and where seams fork: _CORNERS_PLUS1 */
  BATTEN_LINEAR_CORNERS,    /* its vertices of one face alone: _CORNERS_ONLY */
  BATTEN_LINEAR_NONE,       /* _NONE */
  BATTEN_LINEAR_ALL         /* every face: _ALL */
} batten_linear;

/* Values that belong to the corners of faces, such as texture coordinates. An edge is a seam if
 * its faces have different indices at either end. */
typedef struct {
  size_t value_count;
  const uint32_t *corners; /* an index for each of the cage's corners */
  batten_linear linear;
} batten_face_varying;

/* A subdivision that refines such values: its `control` holds value_count of them, and its vertices
 * are the refined ones. With the same cage and options, its faces and their corners are in the
 * order of batten_subdivision_create()'s. It has no normals. */
BATTEN_API batten_status batten_subdivision_create_varying(
    const batten_cage *cage, const batten_face_varying *varying,
    const batten_subdivision_options *options, batten_subdivision **out);

/* Does nothing with NULL. */
BATTEN_API void batten_subdivision_destroy(batten_subdivision *subdivision);

/* The refined mesh. Vertex i of the cage becomes its vertex i, unless it is of face-varying values.
 */
typedef struct {
  size_t vertex_count, face_count;
  int face_size;           /* 4, or for Loop 3 */
  const uint32_t *corners; /* face_count * face_size */
  const uint32_t *welded;  /* for each vertex, the first one at the same place */
  size_t scratch_size;     /* the bytes that an evaluation needs; half as many do for floats */
} batten_subdivision_desc;

/* Valid until the subdivision is destroyed. All zero for NULL. */
BATTEN_API batten_subdivision_desc
batten_subdivision_describe(const batten_subdivision *subdivision);

/* Refines `control`: dim values, 1 to 4, for each vertex of the cage, which are not checked.
 * `points` takes vertex_count * dim values. `normals` is NULL or, if they were prepared and dim is
 * 3, takes as many: the limit surface's unit normals, or zero where it has no area. What
 * <batten/curve.h> says of evaluation holds here too, but each call needs its own `scratch`. A
 * range counts vertices, and repeats the part of the coarser levels that those depend on. */
BATTEN_API batten_status batten_subdivision_eval(const batten_subdivision *subdivision, int dim,
                                                 const double *control, void *scratch,
                                                 double *points, double *normals,
                                                 const batten_options *options);
BATTEN_API batten_status batten_subdivision_eval_f32(const batten_subdivision *subdivision, int dim,
                                                     const float *control, void *scratch,
                                                     float *points, float *normals,
                                                     const batten_options *options);

BATTEN_END_C
#endif
