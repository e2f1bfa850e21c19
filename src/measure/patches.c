#include "measure/patches.h"
#include "algebra/bezier.h"
#include "measure/hits.h"

typedef struct {
  batten_surface_desc desc;
  bt_indices spans[2];
  double *weights; /* scaled, so that weighted points cannot overflow */
  bt_patches *patches;
} patch_builder;

static bt_box add_patch(void *context, size_t index, size_t span_u, size_t span_v) {
  const patch_builder *builder = context;
  const batten_surface_desc *desc = &builder->desc;
  const bt_patches *patches = builder->patches;
  const size_t dim = (size_t)desc->dim;
  const size_t width = dim + (desc->weights != NULL);
  bt_control_point *points = patches->points + index * patches->patch_size;
  /* The homogeneous points are no larger, so they are spread out in place, last first. */
  double *homogeneous = (double *)points;
  bt_bezier_of_patch(desc, span_u, span_v, homogeneous);
  double heaviest = desc->weights ? 0 : 1;
  for (size_t k = 0; desc->weights && k < patches->patch_size; k++)
    heaviest = bt_max(homogeneous[k * width + dim], heaviest);
  bt_box box = bt_box_empty();
  for (size_t k = patches->patch_size; k-- > 0;) {
    const double weight = desc->weights ? homogeneous[k * width + dim] : 1;
    const bt_vec3 point = bt_scale(bt_vec3_padded(homogeneous + k * width, dim), 1 / weight);
    points[k] = (bt_control_point){point, weight / heaviest};
    bt_box_add_point(&box, point);
  }
  const double *u = desc->u.knots + span_u;
  const double *v = desc->v.knots + span_v;
  patches->boxes[index] = (bt_uv_box){{{u[0], v[0]}}, {{u[1], v[1]}}};
  return box;
}

static void lay_out(bt_patches *patches, bt_arena *arena) {
  patches->nodes = bt_arena_take(arena, 2 * patches->count, sizeof *patches->nodes);
  patches->boxes = bt_arena_take(arena, patches->count, sizeof *patches->boxes);
  patches->points =
      bt_arena_take(arena, patches->count, patches->patch_size * sizeof *patches->points);
}

static batten_status build(patch_builder *builder) {
  batten_surface_desc *desc = &builder->desc;
  const size_t count = desc->u.count * desc->v.count;
  BT_TRY(bt_check_control_points(count, desc->dim, desc->points, desc->weights));
  if (desc->weights) {
    builder->weights = bt_allocate(count, sizeof *builder->weights);
    if (!builder->weights)
      return BATTEN_NO_MEMORY;
    const double heaviest = bt_largest_value(desc->weights, 0, count);
    for (size_t i = 0; i < count; i++)
      builder->weights[i] = desc->weights[i] / heaviest;
    desc->weights = builder->weights;
  }
  BT_TRY(bt_list_spans(desc, builder->spans));
  bt_patches *patches = builder->patches;
  patches->count = builder->spans[0].count * builder->spans[1].count;
  patches->patch_size = 1;
  for (int direction = 0; direction < 2; direction++) {
    const batten_axis *axis = direction ? &desc->v : &desc->u;
    patches->degree[direction] = (size_t)axis->degree;
    patches->patch_size *= (size_t)axis->degree + 1;
    patches->domain.low.at[direction] = axis->knots[axis->degree];
    patches->domain.high.at[direction] = axis->knots[axis->count];
  }
  bt_arena arena = {0};
  lay_out(patches, &arena);
  BT_TRY(bt_arena_allocate(&arena));
  lay_out(patches, &arena);
  bt_span_tree_build(builder->spans, add_patch, builder, patches->nodes);
  return BATTEN_OK;
}

batten_status bt_patches_create(const batten_surface_desc *desc, bt_patches *patches) {
  *patches = (bt_patches){0};
  patch_builder builder = {.desc = *desc, .patches = patches};
  const batten_status status = build(&builder);
  bt_release(builder.weights);
  BT_RELEASE(builder.spans[0]);
  BT_RELEASE(builder.spans[1]);
  return status;
}
