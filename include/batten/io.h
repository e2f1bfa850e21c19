/* Reading curves and surfaces from files. Link batten_io.
 *
 * Text may be UTF-8 or UTF-16, with any line endings. Numbers read the same under any locale. */
#ifndef BATTEN_IO_H
#define BATTEN_IO_H

#include <batten/mesh.h>

BATTEN_BEGIN_C

/* What one file holds. It owns everything that the calls below return. */
typedef struct batten_model batten_model;

/* Exactly one of `curve`, `surface` and `refusal` is not NULL. */
typedef struct {
  const char *name; /* UTF-8; empty if the file gives none */
  const batten_curve *curve;
  const batten_surface *surface;
  const char *refusal; /* why it was not read, with the file and the line, entity or JSON path */
  /* Start and end of the part of the domain that the file uses; v_range is for surfaces. */
  double u_range[2], v_range[2];
  /* As in batten_face. `surface` is the whole, untrimmed one. */
  const batten_loop *loops;
  size_t loop_count;
  int holes_only;
} batten_shape;

/* One kind of content that was not read. */
typedef struct {
  const char *what;  /* "polygon faces" */
  const char *first; /* where the first stands: "line 12", or a JSON path */
  size_t count;
} batten_omission;

/* Reads by the ending, in either case: STEP (.step, .stp, .stpZ), IGES (.iges, .igs), Wavefront OBJ
 * (.obj), geomdl or tinyspline JSON (.json), DXF (.dxf), SVG (.svg, .svgz) or Bézier patches (.bpt,
 * .txt). Each placed face of a solid becomes a trimmed NURBS whose normal points outward; for
 * meshes, <batten/assembly.h> is quicker and keeps solids closed. A bad shape keeps its index,
 * carries a refusal and does not fail the call. BATTEN_IO if the file cannot be read,
 * BATTEN_UNSUPPORTED for another ending or past a limit on its size or its instances,
 * BATTEN_INVALID if the file as a whole is malformed, or BATTEN_NO_MEMORY. */
BATTEN_API batten_status batten_model_read(const char *path, batten_model **out);

/* Does nothing with NULL. */
BATTEN_API void batten_model_destroy(batten_model *model);

/* The shapes, in the order of the file. A NULL model has none; an index past the end gives NULL. */
BATTEN_API size_t batten_model_shape_count(const batten_model *model);
BATTEN_API const batten_shape *batten_model_shape(const batten_model *model, size_t index);

/* NULL, or a remark for the user on something that had to be guessed: the encoding of names. */
BATTEN_API const char *batten_model_warning(const batten_model *model);

/* A surface shape as batten_tessellate() takes it. */
BATTEN_API batten_face batten_shape_face(const batten_shape *shape);

/* As for shapes: what was not read, apart from refused shapes. */
BATTEN_API size_t batten_model_omission_count(const batten_model *model);
BATTEN_API const batten_omission *batten_model_omission(const batten_model *model, size_t index);

BATTEN_END_C
#endif
