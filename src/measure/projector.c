/* Prepares a shape for closest points: its Bézier patches under a bounding volume hierarchy, and
 * their products in the scaled Bernstein basis. */
#include "measure/projector.h"
#include "algebra/bezier.h"
#include "binomial.h"
#include "core/array.h"
#include "measure/batch.h"

/* Relative to the shape's size. The search compares squares, so it resolves half the digits. */
static const double DEFAULT_ACCURACY = 1e-6, MIN_ACCURACY = 1e-8;
/* A smaller shape is not scaled, as the reciprocal could overflow. */
static const double MIN_SIZE = 1e-300;

typedef struct {
  batten_projector *projector;
  batten_surface_desc desc; /* with its points moved and scaled into space */
  bt_indices spans[2];
  size_t rows, columns;
  double *patch;             /* room for one */
  double *inverse_binomials; /* for each control value of a product */
} projector_builder;

/* With binomials folded into the control values, a product of patches is a plain convolution. */
static void multiply(const projector_builder *builder, double *products) {
  const size_t size = builder->rows * builder->columns;
  const size_t product_columns = builder->projector->columns;
  const size_t values = builder->projector->rows * product_columns;
  memset(products, 0, BT_PRODUCTS * values * sizeof *products);
  for (size_t first = 0; first < size; first++) {
    for (size_t second = 0; second < size; second++) {
      const double *a = builder->patch + 4 * first;
      const double *b = builder->patch + 4 * second;
      double *to = products +
                   (first / builder->columns + second / builder->columns) * product_columns +
                   first % builder->columns + second % builder->columns;
      for (size_t c = 0; c < 4; c++)
        to[c * values] += a[c] * b[3];
      to[4 * values] += a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }
  }
  for (size_t k = 0; k < BT_PRODUCTS * values; k++)
    products[k] *= builder->inverse_binomials[k % values];
}

static bt_box add_patch(void *context, size_t index, size_t i, size_t j) {
  const projector_builder *builder = context;
  batten_projector *p = builder->projector;
  const size_t width = 3 + p->rational;
  double *patch = builder->patch;
  bt_bezier_of_patch(&builder->desc, i, j, patch);
  const double first_weight = p->rational ? patch[3] : 1;
  const double *u = builder->desc.u.knots;
  const double *v = builder->desc.v.knots;
  const bt_vec3 origin = bt_scale(bt_vec3_padded(patch, 3), 1 / first_weight);
  bt_box box = bt_box_empty();
  for (size_t k = builder->rows * builder->columns; k-- > 0;) {
    const double weight = p->rational ? patch[k * width + 3] : 1;
    const bt_vec3 point = bt_scale(bt_vec3_padded(patch + k * width, 3), 1 / weight);
    const double factor = weight / first_weight *
                          bt_binomial(builder->rows - 1, k / builder->columns) *
                          bt_binomial(builder->columns - 1, k % builder->columns);
    const bt_vec3 scaled = bt_scale(bt_sub(point, origin), factor);
    memcpy(patch + 4 * k, (const double[]){scaled.x, scaled.y, scaled.z, factor},
           4 * sizeof *patch);
    bt_box_add_point(&box, point);
  }
  multiply(builder, p->products + BT_PRODUCTS * p->rows * p->columns * index);
  p->patches[index] = (bt_projector_patch){{{u[i], v[j]}}, {{u[i + 1], v[j + 1]}}, origin};
  return box;
}

static batten_status normalize_points(batten_projector *p, const batten_surface_desc *desc,
                                      double accuracy, bt_vec3 **points) {
  const size_t count = desc->u.count * desc->v.count;
  *points = bt_allocate(count, sizeof **points);
  if (!*points)
    return BATTEN_NO_MEMORY;
  p->origin = bt_vec3_padded(desc->points, p->dim);
  double size = 0;
  for (size_t i = 0; i < count; i++) {
    const bt_vec3 point = bt_sub(bt_vec3_padded(desc->points + i * p->dim, p->dim), p->origin);
    (*points)[i] = point;
    size = bt_max(bt_max(bt_max(fabs(point.x), fabs(point.y)), fabs(point.z)), size);
  }
  if (!isfinite(size))
    return bt_invalid("the distances between the control points overflow");
  p->scale = size > MIN_SIZE ? 1 / size : 1;
  p->accuracy = accuracy > 0 ? bt_max(accuracy * p->scale, MIN_ACCURACY) : DEFAULT_ACCURACY;
  for (size_t i = 0; i < count; i++)
    (*points)[i] = bt_scale((*points)[i], p->scale);
  return BATTEN_OK;
}

static void lay_out(projector_builder *builder, batten_projector *p, size_t patches,
                    bt_arena *arena) {
  p->nodes = bt_arena_take(arena, 2 * patches, sizeof *p->nodes);
  p->patches = bt_arena_take(arena, patches, sizeof *p->patches);
  p->products = bt_arena_take(arena, patches, BT_PRODUCTS * p->rows * p->columns * sizeof(double));
  builder->patch = bt_arena_take(arena, 4 * builder->rows * builder->columns, sizeof(double));
  builder->inverse_binomials = bt_arena_take(arena, p->rows * p->columns, sizeof(double));
}

static batten_status build(projector_builder *builder, batten_projector header, double accuracy,
                           bt_vec3 **points, batten_projector **out) {
  const batten_surface_desc *desc = &builder->desc;
  BT_TRY(bt_check_accuracy(accuracy));
  if (desc->dim > 3)
    return bt_unsupported("the shape has dim = %d, not 1 to 3", desc->dim);
  header.dim = (size_t)desc->dim;
  header.rational = desc->weights;
  builder->rows = (size_t)desc->u.degree + 1;
  builder->columns = (size_t)desc->v.degree + 1;
  header.rows = 2 * builder->rows - 1;
  header.columns = 2 * builder->columns - 1;
  for (int direction = 0; direction < 2; direction++) {
    const batten_axis *axis = direction ? &desc->v : &desc->u;
    header.domain[0].at[direction] = axis->knots[axis->degree];
    header.domain[1].at[direction] = axis->knots[axis->count];
  }
  BT_TRY(bt_list_spans(desc, builder->spans));
  BT_TRY(normalize_points(&header, desc, accuracy, points));
  builder->desc.dim = 3;
  builder->desc.points = (const double *)*points;

  const size_t counts[] = {builder->spans[0].count, builder->spans[1].count};
  bt_arena arena = {0};
  bt_arena_take(&arena, 1, sizeof header);
  lay_out(builder, &header, counts[0] * counts[1], &arena);
  BT_TRY(bt_arena_allocate(&arena));
  builder->projector = bt_arena_take(&arena, 1, sizeof header);
  *out = builder->projector;
  lay_out(builder, &header, counts[0] * counts[1], &arena);
  **out = header;
  for (size_t k = 0; k < header.rows * header.columns; k++)
    builder->inverse_binomials[k] = 1 / (bt_binomial(header.rows - 1, k / header.columns) *
                                         bt_binomial(header.columns - 1, k % header.columns));
  bt_span_tree_build(builder->spans, add_patch, builder, header.nodes);
  return BATTEN_OK;
}

static batten_status create(batten_projector header, double accuracy, batten_projector **out) {
  BT_REQUIRE(out);
  *out = NULL;
  if (!header.curve && !header.surface)
    return bt_invalid("the curve or surface is NULL");
  const batten_curve_desc curve = batten_curve_describe(header.curve);
  projector_builder builder = {.desc = header.curve ? bt_curve_as_surface(&curve)
                                                    : batten_surface_describe(header.surface)};
  bt_vec3 *points = NULL;
  const batten_status status = build(&builder, header, accuracy, &points, out);
  bt_release(points);
  bt_release(builder.spans[0].items);
  bt_release(builder.spans[1].items);
  return status;
}

batten_status batten_projector_create_curve(const batten_curve *curve, double accuracy,
                                            batten_projector **out) {
  return create((batten_projector){.curve = curve}, accuracy, out);
}

batten_status batten_projector_create_surface(const batten_surface *surface, double accuracy,
                                              batten_projector **out) {
  return create((batten_projector){.surface = surface}, accuracy, out);
}

void batten_projector_destroy(batten_projector *projector) { bt_release(projector); }
