/* From a file to meshes: its distinct bodies, and the tree of instances that places them. Link
 * batten_io.
 *
 * It reads the formats of batten_model_read(), but makes no splines of faces that are none, and
 * meshes a solid on the topology that its file states. Surfaces with no topology make one body, and
 * are sewn as by batten_tessellate(). Curves are passed over: batten_model_read() gives those. */
#ifndef BATTEN_ASSEMBLY_H
#define BATTEN_ASSEMBLY_H

#include <batten/mesh.h>

BATTEN_BEGIN_C

/* It owns all that the calls below return, save the mesh of batten_assembly_placed_mesh(). */
typedef struct batten_assembly batten_assembly;

#define BATTEN_NO_INDEX SIZE_MAX

/* Follows a call: `faces_done` rises to `face_count`, which counts each distinct body once; both
 * are 0 while a file is read. It is called often, from any of the call's threads, but from one at a
 * time. Returning anything but 0 makes the call fail soon with BATTEN_CANCELLED. */
typedef int batten_progress_fn(void *context, size_t faces_done, size_t face_count);

/* Zero means the default in every field, and a NULL pointer means all defaults. The same options
 * may be given to reading and to meshing: each takes the fields that concern it. */
typedef struct {
  size_t size; /* sizeof (batten_assembly_options); 0 stands for the fields up to `grid` */
  int threads; /* as in batten_options; the allocator is called from all of them */
  /* For reading: the unit of the placed bodies, in millimetres, so 25.4 for inches. 0: the file's
   * own. A file that names none is taken to be in this one. */
  double unit;
  /* How far the placed meshes may be from their faces, and those from them. 0: 1/1000 of the
   * diagonal of all that is placed. */
  double tolerance;
  /* In radians, the most that a tangent or a normal may turn along an edge of a triangle; inside a
   * face that curves both ways, sqrt(2) times it. 0: any, or 30 degrees if `tolerance` and `grid`
   * are 0 too. */
  double angle;
  size_t max_triangles; /* of all the bodies together, and of the placed mesh; 0: 20 million */
  size_t grid[2];       /* as in batten_mesh_options */
  double max_edge;      /* the longest edge of a placed triangle; 0: any */
  batten_progress_fn *progress; /* for reading and for meshing, or NULL */
  void *progress_context;
  /* If not 0, the tolerance on splines is proved, and a face where that fails is a problem. It
   * takes longer, and does not go with `grid`. */
  size_t prove;
} batten_assembly_options;

typedef struct {
  int given;     /* if 0, the file gives no colour */
  float rgba[4]; /* from 0 to 1, as the file has them; an alpha of 1 is opaque */
} batten_colour;

/* Later releases may add fields to this struct and the next; `size` tells which are there. */
typedef struct {
  size_t size;
  const char *name; /* UTF-8; empty if the file gives none */
  size_t face_count;
  const batten_colour *face_colours;
  /* In the body's own coordinates, with a face for each of the body's. NULL before meshing, and for
   * a body that nothing places or that a problem says is left out. */
  const batten_mesh *mesh;
  double gap; /* after meshing: the farthest that the file has an edge from a face that it bounds */
  size_t sampled_faces; /* after meshing: those whose tolerance is only sampled, and not proved */
} batten_body;

typedef struct {
  size_t size;
  const char *name; /* UTF-8; empty if the file gives none */
  size_t parent;    /* an earlier instance, or BATTEN_NO_INDEX */
  size_t body;      /* BATTEN_NO_INDEX if it only holds other instances */
  /* From the body's coordinates to the assembly's, not the parent's: for each of x, y and z, three
   * factors and then the translation. It may scale and mirror. */
  double placement[3][4];
  batten_colour colour; /* if given, it overrides those of the body's faces */
} batten_instance;

/* Fails as batten_model_read() does, with BATTEN_INVALID for a bad option, or with
 * BATTEN_CANCELLED. What is refused or not read is a problem, and no failure. */
BATTEN_API batten_status batten_assembly_read(const char *path,
                                              const batten_assembly_options *options,
                                              batten_assembly **out);

/* The same from a file's bytes, which are not kept. `name` is for messages, and its ending picks
 * the format. No file is opened, so parts that lie in other files are problems. */
BATTEN_API batten_status batten_assembly_read_memory(const char *name, const void *bytes,
                                                     size_t size,
                                                     const batten_assembly_options *options,
                                                     batten_assembly **out);

/* Does nothing with NULL. */
BATTEN_API void batten_assembly_destroy(batten_assembly *assembly);

/* The unit of the placed bodies in millimetres, or 0 if none is known. */
BATTEN_API double batten_assembly_unit(const batten_assembly *assembly);

/* A NULL assembly has none; an index past the end gives NULL. */
BATTEN_API size_t batten_assembly_body_count(const batten_assembly *assembly);
BATTEN_API const batten_body *batten_assembly_body(const batten_assembly *assembly, size_t index);
BATTEN_API size_t batten_assembly_instance_count(const batten_assembly *assembly);
BATTEN_API const batten_instance *batten_assembly_instance(const batten_assembly *assembly,
                                                           size_t index);

/* Likewise a message, naming the entity, for all that was refused or not read and then, once for
 * each body, for each face that was left out or misses the tolerance, and each solid that came out
 * open. With none, the meshes are all of the file's surfaces. */
BATTEN_API size_t batten_assembly_problem_count(const batten_assembly *assembly);
BATTEN_API const char *batten_assembly_problem(const batten_assembly *assembly, size_t index);

/* NULL, or a remark for the user, as from batten_model_warning(). */
BATTEN_API const char *batten_assembly_warning(const batten_assembly *assembly);

/* Meshes each body once, finely enough for its largest instance. The result is the same for any
 * number of threads. It replaces the meshes of an earlier call, and their problems. Fails as
 * batten_tessellate() does, or with BATTEN_CANCELLED, and then changes nothing. */
BATTEN_API batten_status batten_assembly_tessellate(batten_assembly *assembly,
                                                    const batten_assembly_options *options);

/* After that: one mesh with the faces of every instance in turn, placed, for
 * batten_geometry_write(). Mirrored ones still face outward. Release it with batten_mesh_destroy().
 * BATTEN_INVALID before meshing, BATTEN_UNSUPPORTED if it needs more than that call's
 * max_triangles, or BATTEN_NO_MEMORY. */
BATTEN_API batten_status batten_assembly_placed_mesh(const batten_assembly *assembly,
                                                     batten_mesh **out);

BATTEN_END_C
#endif
