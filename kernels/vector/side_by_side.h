/* Horner's rule on scattered points whose rows are one quad. A wide holds several such points side
 * by side, which takes a third of the shuffles of transposing their records. */
#ifndef BT_VECTOR_SIDE_BY_SIDE_H
#define BT_VECTOR_SIDE_BY_SIDE_H

#include "polynomials.h"

#ifdef BT_WIDE_HOLDS_QUADS
enum { QUADS = LANES / 4 };

/* Four wides hold a vector of points: in order, or so that transposing blocks gives lanes. */
typedef struct {
  const char *table;
  size_t records[LANES]; /* byte offsets */
  bool in_order;
} side_records;

BT_INLINE side_records records_of(const bt_curve_data *curve, curve_form form,
                                  const uint32_t *spans, bool in_order) {
  side_records at = {curve->polynomials[BT_SINGLE].coefficients, {0}, in_order};
  for (size_t lane = 0; lane < LANES; lane += 2) { /* loads are scarce, and offsets fit 32 bits */
    uint64_t pair;
    memcpy(&pair, spans + lane, sizeof pair);
    pair *= (form.degree + 1) * sizeof(quad);
    at.records[lane] = (uint32_t)pair, at.records[lane + 1] = pair >> 32;
  }
  return at;
}

/* The point of each lane of one of the four wides. */
BT_INLINE lane_numbers points_in(const side_records *at, size_t part) {
  return at->in_order ? places_in(part) / 4 : places_in(0) / 4 * 4 + (int)part;
}

/* QUADS rows of one wide's points, from the given power up. */
BT_INLINE void load_side_rows(const side_records *at, size_t part, size_t power, wide *rows) {
  for (size_t q = 0; q < QUADS; q++)
    rows[q] = wide_load(at->table + power * sizeof(quad) +
                        at->records[at->in_order ? part * QUADS + q : part + 4 * q]);
  wide_transpose_quads(rows);
}

BT_INLINE wide t_from_spare_column(const side_records *at, size_t part, wide u) {
  wide rows[QUADS + 1];
  for (size_t power = 0; power < 2; power += QUADS)
    load_side_rows(at, part, power, rows + power);
  return wide_last_of_quads(wide_fma(wide_pick(u, points_in(at, part)), rows[1], rows[0]));
}

BT_INLINE void sum_side_by_side(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                                wide u, bool in_order, wide *sums) {
  const side_records at = records_of(curve, form, spans, in_order);
  const size_t top = form.degree / QUADS * QUADS;
  const bool framed = form.fixed_degree && bt_rows_hold_frame((int)form.dim, form.rational);
  const wide every_t = framed ? u : t_in_own_spans(curve, spans, u);
  wide t[4], rows[QUADS];
  for (size_t part = 0; part < 4; part++) {
    t[part] = framed ? t_from_spare_column(&at, part, u) : wide_pick(every_t, points_in(&at, part));
    load_side_rows(&at, part, top, rows);
    sums[part] = rows[QUADS - 1];
    for (size_t q = QUADS - 1; q-- > 0;)
      sums[part] = top + q >= form.degree ? rows[q] : wide_fma(sums[part], t[part], rows[q]);
  }
  for (size_t power = top; power > 0; power -= QUADS) {
    for (size_t part = 0; part < 4; part++) {
      load_side_rows(&at, part, power - QUADS, rows);
      for (size_t q = QUADS; q-- > 0;)
        sums[part] = wide_fma(sums[part], t[part], rows[q]);
    }
  }
}

/* Packs points that are in order, leaving out each quad's last value if they have three. */
BT_INLINE void store_in_order(char *to, const wide *sums, size_t dim) {
  for (size_t part = 0; dim == 4 && part < 4; part++)
    wide_store(to + part * sizeof(wide), sums[part]);
#ifdef wide_pick_of_two
  for (size_t part = 0; dim == 3 && part < 3; part++)
    wide_store(to + part * sizeof(wide),
               wide_pick_of_two(sums[part], sums[part + 1], places_in(0) + places_in(part) / 3));
#else
  /* What a store writes too much is overwritten by the next, but the last must end in time. */
  for (size_t part = 0; dim == 3 && part < 3; part++)
    wide_store(to + part * QUADS * 3 * sizeof(real),
               wide_pick(sums[part], (places_in(0) + places_in(0) / 3) % LANES));
  for (size_t q = 0; dim == 3 && q < QUADS; q++)
    quad_store_first(to + (3 * (size_t)QUADS + q) * 3 * sizeof(real),
                     quad_load((const quad *)(sums + 3) + q), 3);
#endif
}

BT_INLINE void points_side_by_side(const bt_curve_data *curve, curve_form form,
                                   const uint32_t *spans, wide u, bt_sink sink) {
  wide sums[4], values[4];
  if (!form.rational && is_packed(sink, form.dim)) {
    sum_side_by_side(curve, form, spans, u, true, sums);
    store_in_order(sink.base, sums, form.dim);
    return;
  }
  sum_side_by_side(curve, form, spans, u, false, sums);
  wide_transpose_blocks(sums, values);
  if (form.rational)
    values[form.dim] = values[3];
  finish_points(form, values, sink);
}
#endif

#endif
