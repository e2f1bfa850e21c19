#include "cli/join.h"
#include "cli/line_ends.h"

typedef struct {
  cli_polylines *lines;
  const uint32_t *partners;
  double weld;
  bt_indices entries; /* of the chain in hand: the end by which it enters each piece */
  bool is_loop;
} joiner;

/* The chain that runs forward through the line. A loop starts with it. */
static batten_status find_chain(joiner *state, uint32_t line) {
  const uint32_t *partners = state->partners;
  uint32_t start = 2 * line;
  do {
    state->is_loop = partners[start] != BT_NONE;
    start = state->is_loop ? partners[start] ^ 1 : start;
  } while (state->is_loop && start != 2 * line);
  state->entries.count = 0;
  uint32_t entry = start;
  do {
    BT_TRY(BT_PUSH(state->entries, entry));
    entry = partners[entry ^ 1];
  } while (entry != BT_NONE && entry != start);
  return BATTEN_OK;
}

static const batten_polyline **piece_at(const joiner *state, size_t i) {
  return &state->lines->lines.items[state->entries.items[i] / 2].polyline;
}

static void append(batten_polyline *path, bt_vec3 point) {
  const double at[] = {point.x, point.y, point.z};
  memcpy(path->points + path->count++ * (size_t)path->dim, at, (size_t)path->dim * sizeof *at);
}

static bool ends_near(const joiner *state, const batten_polyline *path, bt_vec3 point) {
  return path->count > 0 && bt_distance(bt_line_point(path, path->count - 1), point) <= state->weld;
}

static void fill_path(const joiner *state, batten_polyline *path) {
  for (size_t i = 0; i < state->entries.count; i++) {
    const batten_polyline *piece = *piece_at(state, i);
    const bool is_reversed = state->entries.items[i] % 2;
    for (size_t k = 0; k < piece->count; k++) {
      const bt_vec3 point = bt_line_point(piece, is_reversed ? piece->count - 1 - k : k);
      if (k > 0 || !ends_near(state, path, point))
        append(path, point);
    }
  }
  if (state->is_loop) {
    const bt_vec3 start = bt_line_point(path, 0);
    path->count -= ends_near(state, path, start);
    append(path, start);
  }
}

/* Puts the path in the line's place, and leaves NULL for its other pieces. */
static batten_status join_chain(joiner *state, uint32_t line) {
  BT_TRY(find_chain(state, line));
  const batten_polyline *first = *piece_at(state, 0);
  if (state->entries.count == 1 && (!state->is_loop || bt_line_is_closed(first)))
    return BATTEN_OK;
  size_t count = 1;
  int dim = 0;
  for (size_t i = 0; i < state->entries.count; i++) {
    const batten_polyline *piece = *piece_at(state, i);
    count += piece->count;
    dim = piece->dim > dim ? piece->dim : dim;
  }
  batten_polyline *path = bt_allocate(1, sizeof *path + count * (size_t)dim * sizeof(double));
  if (!path)
    return BATTEN_NO_MEMORY;
  *path =
      (batten_polyline){.dim = dim, .points = (double *)(path + 1), .tolerance = first->tolerance};
  fill_path(state, path);
  for (size_t i = 0; i < state->entries.count; i++) {
    batten_polyline_destroy((batten_polyline *)*piece_at(state, i));
    *piece_at(state, i) = NULL;
  }
  state->lines->lines.items[line].polyline = path;
  return BATTEN_OK;
}

batten_status cli_join(cli_polylines *lines, double gap, double weld) {
  if (lines->lines.count >= BT_NONE / 2)
    return bt_unsupported("there are too many curves to join");
  uint32_t *partners = bt_allocate(2 * lines->lines.count, sizeof *partners);
  batten_status status = partners ? cli_pair_ends(lines, gap, partners) : BATTEN_NO_MEMORY;
  joiner state = {.lines = lines, .partners = partners, .weld = weld};
  for (uint32_t i = 0; i < lines->lines.count && status == BATTEN_OK; i++)
    if (lines->lines.items[i].polyline)
      status = join_chain(&state, i);
  bt_release(partners);
  BT_RELEASE(state.entries);

  size_t count = 0;
  for (size_t i = 0; i < lines->lines.count; i++) {
    lines->lines.items[count] = lines->lines.items[i];
    lines->pens.items[count] = lines->pens.items[i];
    count += lines->lines.items[i].polyline != NULL;
  }
  lines->lines.count = count;
  lines->pens.count = count;
  return status;
}
