/* How a reader fills a model. */
#ifndef BT_MODEL_H
#define BT_MODEL_H

#include "brep/assembly.h"
#include "core/watch.h"
#include "io/model/sheet.h"
#include <batten/io.h>

/* What a caller asks of a reader. Zeros are the defaults. */
typedef struct {
  int threads; /* as in batten_options */
  bt_watch watch;
  bool for_meshing; /* no shapes will be made of the faces, which may then be grouped otherwise */
} bt_read_options;

batten_status bt_model_create(batten_model **out);
const bt_read_options *bt_model_options(const batten_model *model);

/* Each sets the shape's spline, and its ranges to the whole domain. */
batten_status bt_shape_set_curve(batten_shape *shape, const batten_curve_desc *desc);
batten_status bt_shape_set_surface(batten_shape *shape, const batten_surface_desc *desc);
void bt_shape_own_surface(batten_shape *shape, batten_surface *surface);

/* Starts a trimming loop, to which the trims that follow belong. */
batten_status bt_shape_begin_loop(batten_shape *shape);

/* Takes over the curve, even if it fails. */
batten_status bt_shape_add_trim(batten_shape *shape, batten_curve *owned, const double range[2]);

/* Destroys the spline and loops of a shape that is not added after all. */
void bt_shape_release(const batten_shape *shape);

/* The same for one that owns its name and its refusal too. */
void bt_shape_destroy(const batten_shape *shape);

/* After a failure, releases the shape and leaves only the latest message in it, as its refusal.
 * Only lack of memory fails the call. */
batten_status bt_shape_refuse_on_failure(batten_shape *shape, batten_status outcome);

/* Adds a shape, copying its name (which may be NULL) and taking over its spline. `outcome` says how
 * reading it went: after a failure the shape is refused, with the latest message as the reason. */
batten_status bt_model_add(batten_model *model, batten_shape shape, batten_status outcome);

/* Checks and copies a curve of a drawing, and its name, which may be NULL. `placement`, unless
 * NULL, moves it first, and needs a dim of 3 at most. It becomes a batten_curve only for callers
 * who ask for splines. A failure adds nothing: bt_model_add() can make a refusal of it. */
batten_status bt_model_add_drawn_curve(batten_model *model, const batten_curve_desc *curve,
                                       const bt_affine *placement, const char *name, bt_pen pen);

/* Keeps the index of a shape that a release read, but that the drawing does not show. Only callers
 * who ask for that shape get a refusal. `name` may be NULL. */
batten_status bt_model_add_hidden(batten_model *model, const char *name);

/* For drawings. It also sets the model's unit. */
void bt_model_set_page(batten_model *model, bt_page page);
bt_layers *bt_model_layers(batten_model *model);

/* The bodies, instances and unit, for the reader to fill. */
bt_assembly *bt_model_assembly(batten_model *model);

/* The one body of faces with no topology. Its address is stable. A face that the reader adds to it
 * needs bt_model_add_loose_face_shape(). For meshing it also gains a face for each surface that was
 * given to bt_model_add(), and joins the assembly with one instance. */
bt_body *bt_model_loose_body(batten_model *model);

/* The calls that follow only keep places among the shapes. Faces become splines after reading, and
 * only for callers who ask for splines. A refused face gives a refused shape, whose reason is the
 * face's, so that should say where it stands in the file. */

/* A shape for a face of the loose body. `name` may be NULL. */
batten_status bt_model_add_loose_face_shape(batten_model *model, uint32_t face, const char *name);

/* A shape for each face of the instance's body, if it has one, placed and named as the instance. */
batten_status bt_model_add_instance_shapes(batten_model *model, uint32_t instance);

/* The same, but all save the first are deferred: for a body that takes a refused shape's index. */
batten_status bt_model_add_instance_shapes_at_one_index(batten_model *model, uint32_t instance);

/* While `defer` is on, the shapes that are added go after all others, so that those keep the
 * indices that a release gave them. Returns the setting before. */
bool bt_model_defer(batten_model *model, bool defer);

/* The colour of the surfaces that are given to bt_model_add() from now on. */
void bt_model_set_colour(batten_model *model, bt_colour colour);

/* Says that the curves are only sketches beside the faces, so that a mesh is whole without them. */
void bt_model_mark_curves_as_construction(batten_model *model);

/* Says that the surfaces which are given to bt_model_add() may be meshed as the planes, cylinders
 * and the like that they are, without their parameters. */
void bt_model_allow_analytic_surfaces(batten_model *model);

/* Counts content that is not read. `what` must be a literal; `place` is copied. */
batten_status bt_model_omit(batten_model *model, const char *what, size_t count, const char *place);
batten_status bt_model_omit_line(batten_model *model, const char *what, size_t line_number);

batten_status bt_model_warn(batten_model *model, const char *text);

#endif
