#include "sabotage.h"
#include "core/dispatch.h"
#include <stdio.h>

static const bt_kernels *original;
static bt_kernels broken;

/* Relative errors that are small, yet well past the accuracy promise. */
#define FLOAT_ERROR 0x1p-12
#define DOUBLE_ERROR 0x1p-40

/* Makes the first value of each output wrong. */
static void perturb(bt_sink out, size_t n) {
  for (size_t i = 0; i < n; i++, out.base += out.stride)
    bt_write(out.base, 0,
             bt_read(out.base, 0, out.single) * (1 + (out.single ? FLOAT_ERROR : DOUBLE_ERROR)),
             out.single);
}

static uint64_t bad_locate(const bt_axis_data *axis, const void *u, bool single, size_t n,
                           uint32_t *spans) {
  const uint64_t out_of_domain = original->locate(axis, u, single, n, spans);
  for (size_t i = 0; i < n; i++) /* at a knot, from the left */
    spans[i] -= spans[i] > 0 && axis->breaks[spans[i]] == bt_read(u, i, single);
  return out_of_domain;
}

static bool bad_make_keys(const bt_axis_data *axis, bt_span_keys *keys) {
  const bool usable = original->make_keys(axis, keys);
  for (size_t span = 1; span < axis->span_count; span++)
    keys->of_breaks[span] = (uint16_t)bt_min_size(keys->of_breaks[span] + 64U, UINT16_MAX);
  return usable;
}

static const bt_curve_kernel *original_family;

static const bt_curve_kernel *original_kernel(const bt_curve_data *curve) {
  return original_family + bt_variant_of(curve->axis.degree, curve->dim, curve->weights);
}

static size_t bad_run(const bt_curve_data *curve, uint32_t span, const void *u, size_t n,
                      const bt_curve_out *out) {
  const size_t done = original_kernel(curve)->run(curve, span, u, n, out);
  perturb(out->sink, done);
  return done;
}

static void bad_scatter(const bt_curve_data *curve, const uint32_t *spans, const void *u, size_t n,
                        const bt_curve_out *out) {
  original_kernel(curve)->scatter(curve, spans, u, n, out);
  perturb(out->sink, n);
}

static bool bad_sweep(const bt_curve_data *curve, uint32_t span, const void *u, size_t n,
                      const bt_sink *sink) {
  const bool swept = original_kernel(curve)->sweep(curve, span, u, n, sink);
  perturb(*sink, swept ? n : 0);
  return swept;
}

static void overrunning_scatter(const bt_curve_data *curve, const uint32_t *spans, const void *u,
                                size_t n, const bt_curve_out *out) {
  original_kernel(curve)->scatter(curve, spans, u, n, out);
  const size_t size = (size_t)curve->dim * bt_value_size(out->sink.single);
  if (n > 1 && out->sink.stride > size)
    out->sink.base[size] = 0;
}

static void break_family(const bt_curve_kernel **entry, bt_curve_kernel with) {
  static bt_curve_kernel family[BT_VARIANTS];
  original_family = *entry;
  for (int variant = 0; variant < BT_VARIANTS; variant++) {
    family[variant] = original_family[variant];
    family[variant].run = with.run && family[variant].run ? with.run : family[variant].run;
    family[variant].sweep =
        with.sweep && family[variant].sweep ? with.sweep : family[variant].sweep;
    family[variant].scatter = with.scatter ? with.scatter : family[variant].scatter;
  }
  *entry = family;
}

static void bad_reciprocals(const double *knots, int degree, size_t row, double *reciprocals) {
  original->reciprocals(knots, degree, row, reciprocals);
  perturb((bt_sink){(char *)reciprocals, sizeof(double), false}, (size_t)degree * row);
}

/* Takes floats to be safe wherever doubles are. */
static void bad_prepare(const bt_curve_data *curve, uint32_t begin, uint32_t end, uint8_t *grades) {
  original->prepare(curve, begin, end, grades);
  for (uint32_t span = begin; span < end; span++)
    grades[span] = grades[span] == BT_GRADE_HORNER ? BT_GRADE_HORNER_F32 : grades[span];
}

static void bad_basis(const bt_axis_data *axis, const uint32_t *spans, const double *u, size_t n,
                      const bt_stencil *stencil) {
  original->basis(axis, spans, u, n, stencil);
  perturb((bt_sink){stencil->rows, bt_value_size(stencil->single), stencil->single}, n);
}

static void bad_store_stencil(const bt_stencil *stencil, size_t n, bt_sink sink) {
  original->store_stencil(stencil, n, sink);
  perturb(sink, n);
}

static void bad_combine(const bt_stencil *stencil, size_t n, const bt_control *control, size_t step,
                        const bt_sinks *out) {
  original->combine[control->single](stencil, n, control, step, out);
  perturb(out->points, n);
}

static size_t bad_strands(const bt_stencil *stencil, size_t samples, const bt_control *control,
                          size_t count, size_t curves, const bt_sinks *out) {
  const size_t done =
      original->strands[control->single](stencil, samples, control, count, curves, out);
  perturb(out->points, done * samples);
  return done;
}

static uint64_t bad_surface(const bt_surface_data *surface, const bt_stencil *u,
                            const bt_stencil *v, size_t n, const bt_sinks *out) {
  const uint64_t ill_conditioned = original->surface(surface, u, v, n, out);
  perturb(out->vectors, out->vectors.base ? n : 0);
  return ill_conditioned;
}

static void bad_partials(const bt_surface_data *surface, const bt_stencil *u, const bt_stencil *v,
                         size_t n, bt_orders orders, bt_sink out) {
  original->partials(surface, u, v, n, orders, out);
  perturb(out, n);
}

static void perturb_tile(const bt_tile *tile, bt_sink out) {
  for (size_t row = 0; row < tile->rows; row++)
    perturb(bt_sink_from(out, row * tile->row_step), tile->columns);
}

static void bad_grid(const bt_surface_data *surface, const bt_tile *tile, bt_sink out) {
  original->grid[tile->u.single](surface, tile, out);
  perturb_tile(tile, out);
}

static bool bad_grid_normals(const bt_surface_data *surface, const bt_tile *tile,
                             const bt_tile_marks *only, const bt_sinks *out,
                             bt_tile_marks *ill_conditioned) {
  const bool any =
      original->grid_normals[tile->u.single](surface, tile, only, out, ill_conditioned);
  perturb_tile(tile, out->vectors);
  return any;
}

/* Trusts floats with normals that they cannot hold. */
static bool trusting_grid_normals(const bt_surface_data *surface, const bt_tile *tile,
                                  const bt_tile_marks *only, const bt_sinks *out,
                                  bt_tile_marks *ill_conditioned) {
  original->grid_normals[tile->u.single](surface, tile, only, out, ill_conditioned);
  return false;
}

static bool bad_round_net(const double *values, size_t n, double *copy, float *rounded) {
  const bool safe = original->round_net(values, n, copy, rounded);
  perturb((bt_sink){(char *)rounded, sizeof *rounded, true}, safe ? n : 0);
  return safe;
}

/* Takes every value to be safe in floats. */
static bool trusting_round_net(const double *values, size_t n, double *copy, float *rounded) {
  for (size_t i = 0; i < n; i++)
    rounded[i] = (float)values[i];
  return !copy;
}

static uint64_t bad_float_surface(const bt_surface_data *surface, const bt_float_sites *sites,
                                  size_t n, const bt_sinks *out) {
  const uint64_t ill_conditioned = original->float_surface(surface, sites, n, out);
  perturb(out->vectors, out->vectors.base ? n : 0);
  return ill_conditioned;
}

static uint64_t trusting_float_surface(const bt_surface_data *surface, const bt_float_sites *sites,
                                       size_t n, const bt_sinks *out) {
  original->float_surface(surface, sites, n, out);
  return 0;
}

static void bad_sparse(const bt_sparse_rows *rows, const void *points, size_t dim, bt_sink out) {
  original->sparse[out.single](rows, points, dim, out);
  perturb(out, rows->rows);
}

static void bad_unit_cross(const void *a, const void *b, size_t n, bt_sink out) {
  original->unit_cross(a, b, n, out);
  perturb(out, n);
}

static void bad_blend_rows(const float *const *rows, const float *weights, size_t taps, size_t n,
                           float *to) {
  original->blend_rows(rows, weights, taps, n, to);
  perturb((bt_sink){(char *)to, sizeof *to, true}, n);
}

static void bad_unpack(const void *from, size_t size, size_t n, float *to) {
  original->unpack(from, size, n, to);
  perturb((bt_sink){(char *)to, sizeof *to, true}, n);
}

static void bad_pack(const float *from, size_t size, size_t n, void *to) {
  original->pack(from, size, n, to);
  for (size_t i = 0; i < n; i++)
    ((unsigned char *)to)[i * size] |= 1;
}

static size_t bad_look_up(const bt_cell_table *table, const void *x, size_t n, void *y,
                          uint16_t *unsolved) {
  const size_t count = original->look_up[false](table, x, n, y, unsolved);
  perturb((bt_sink){y, sizeof(double), false}, n);
  return count;
}

static size_t bad_look_up_f32(const bt_cell_table *table, const void *x, size_t n, void *y,
                              uint16_t *unsolved) {
  const size_t count = original->look_up[true](table, x, n, y, unsolved);
  perturb((bt_sink){y, sizeof(float), true}, n);
  return count;
}

static size_t bad_solve_cubics(const double *cubics, const uint32_t *pieces, const double *x,
                               size_t n, int steps, double *y, uint16_t *unsolved) {
  const size_t count = original->solve_cubics(cubics, pieces, x, n, steps, y, unsolved);
  perturb((bt_sink){(char *)y, sizeof *y, false}, n);
  return count;
}

static void bad_power(const double *bases, double exponent, size_t n, double *powers) {
  original->power(bases, exponent, n, powers);
  perturb((bt_sink){(char *)powers, sizeof *powers, false}, n);
}

static void bad_sincos(const double *half_turns, size_t n, double *sines, double *cosines) {
  original->sincos(half_turns, n, sines, cosines);
  perturb((bt_sink){(char *)cosines, sizeof *cosines, false}, n);
}

/* Runs one group of checks on the broken table, then mends it. */
static int survives(const char *name, void (*check)(harness *), verdict wanted) {
  harness h = {.quick = true, .quiet = true};
  check(&h);
  const bool caught = h.verdict == wanted || (wanted == WRONG_VALUE && h.verdict == WRONG_BITS);
  printf("%-28s %s\n", name, caught ? "caught" : "NOT CAUGHT");
  broken = *original;
  return !caught;
}

#define SURVIVES(entry, with, check) (broken.entry = (with), survives(#entry, check, WRONG_VALUE))
#define FAMILY_SURVIVES(entry, part)                                                               \
  (break_family(&broken.entry, (bt_curve_kernel){.part = bad_##part}),                             \
   survives(#entry " " #part, check_curves, WRONG_VALUE))

_Static_assert(sizeof(bt_kernels) == 33 * sizeof(void *), "a new entry needs its sabotage below");

int count_uncaught_sabotage(void) {
  original = bt_widest_kernels();
  broken = *original;
  /* Every vector kernel is broken alike, so that comparing them with each other cannot help. */
  for (batten_kernel kernel = BATTEN_KERNEL_AVX2; kernel <= BATTEN_KERNEL_NEON; kernel++)
    if (batten_kernel_resolve(kernel, NULL) == BATTEN_OK)
      bt_dispatch_cache[kernel] = &broken;

  int count = SURVIVES(locate, bad_locate, check_curves);
  if (original->make_keys)
    count += SURVIVES(make_keys, bad_make_keys, check_curves);
  count += FAMILY_SURVIVES(de_boor, run);
  count += FAMILY_SURVIVES(de_boor, scatter);
  count += FAMILY_SURVIVES(derivative, run);
  count += FAMILY_SURVIVES(derivative, scatter);
  count += FAMILY_SURVIVES(horner[0], run);
  count += FAMILY_SURVIVES(horner[0], scatter);
  count += FAMILY_SURVIVES(horner[0], sweep);
  count += FAMILY_SURVIVES(horner[1], run);
  count += FAMILY_SURVIVES(horner[1], scatter);
  count += FAMILY_SURVIVES(horner[1], sweep);
  count += SURVIVES(reciprocals, bad_reciprocals, check_curves);
  count += SURVIVES(prepare, bad_prepare, check_curves);
  count += SURVIVES(basis, bad_basis, check_bases);
  count += SURVIVES(store_stencil, bad_store_stencil, check_bases);
  count += SURVIVES(combine[0], bad_combine, check_plans);
  count += SURVIVES(combine[1], bad_combine, check_plans);
  count += SURVIVES(strands[0], bad_strands, check_plans);
  count += SURVIVES(strands[1], bad_strands, check_plans);
  count += SURVIVES(surface, bad_surface, check_surfaces);
  count += SURVIVES(partials, bad_partials, check_surfaces);
  count += SURVIVES(grid[0], bad_grid, check_surfaces);
  count += SURVIVES(grid[1], bad_grid, check_float_surfaces);
  count += SURVIVES(grid_normals[0], bad_grid_normals, check_surfaces);
  count += SURVIVES(grid_normals[1], bad_grid_normals, check_float_surfaces);
  count += SURVIVES(grid_normals[1], trusting_grid_normals, check_float_surfaces);
  count += SURVIVES(round_net, bad_round_net, check_float_surfaces);
  count += SURVIVES(round_net, trusting_round_net, check_float_surfaces);
  count += SURVIVES(float_surface, bad_float_surface, check_float_surfaces);
  count += SURVIVES(float_surface, trusting_float_surface, check_float_surfaces);
  count += SURVIVES(sparse[0], bad_sparse, check_sparse);
  count += SURVIVES(sparse[1], bad_sparse, check_sparse);
  count += SURVIVES(unit_cross, bad_unit_cross, check_sparse);
  count += SURVIVES(blend_rows, bad_blend_rows, check_rows);
  count += SURVIVES(unpack, bad_unpack, check_rows);
  count += SURVIVES(pack, bad_pack, check_rows);
  count += SURVIVES(look_up[0], bad_look_up, check_easings);
  count += SURVIVES(look_up[1], bad_look_up_f32, check_easings);
  count += SURVIVES(solve_cubics, bad_solve_cubics, check_easings);
  count += SURVIVES(power, bad_power, check_elementary);
  count += SURVIVES(sincos, bad_sincos, check_elementary);
  break_family(&broken.de_boor, (bt_curve_kernel){.scatter = overrunning_scatter});
  return count + survives("a write between outputs", check_curves, OUT_OF_BOUNDS_WRITE);
}
