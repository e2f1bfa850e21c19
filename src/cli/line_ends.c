/* Ends are paired in passes, each with a wider reach than the last. In a pass, an end that finds no
 * partner waits in a hashed grid. Those that wait are out of each other's reach, so a cell holds
 * few however many ends lie in one place. */
#include "cli/line_ends.h"

enum { PASSES = 4, REACH_GROWTH = 32 }; /* so the first reaches 1/32768 of the gap */

#define MAX_CELL 0x1p62 /* fits an integer */

typedef struct {
  const cli_polylines *lines;
  uint32_t *partners;
  uint32_t *buckets, *next; /* lists of the ends that wait */
  size_t bucket_count;      /* a power of two */
  double reach;
  bool has_depth; /* some line has a z */
} end_grid;

static uint64_t mix(uint64_t hash, uint64_t bits) {
  hash = (hash ^ bits) * 0x9e3779b97f4a7c15u; /* 2^64 over the golden ratio */
  return hash ^ hash >> 32;
}

static uint64_t pen_key(const end_grid *grid, size_t end) {
  const bt_pen pen = grid->lines->pens.items[end / 2];
  return (uint64_t)pen.layer << 32 | (pen.ink.given ? pen.ink.rgb : 0);
}

enum { MAX_NEAR_CELLS = 8 };

/* The hashes of the point's cell, and then of its nearer neighbours. Returns how many. Cells are
 * twice the reach wide. */
static size_t hash_near_cells(const end_grid *grid, bt_vec3 point, uint64_t pen, uint64_t *hashes) {
  const double at[] = {point.x, point.y, point.z};
  size_t count = 1;
  hashes[0] = mix(0, pen);
  for (int c = 0; c < 2 + grid->has_depth; c++, count *= 2) {
    const double scaled = bt_clamp(at[c] / (2 * grid->reach), -MAX_CELL, MAX_CELL);
    const int64_t own = (int64_t)floor(scaled);
    const int64_t neighbour = scaled - (double)own < 0.5 ? own - 1 : own + 1;
    for (size_t i = 0; i < count; i++) {
      hashes[count + i] = mix(hashes[i], (uint64_t)neighbour);
      hashes[i] = mix(hashes[i], (uint64_t)own);
    }
  }
  return count;
}

static uint32_t *bucket_of(const end_grid *grid, uint64_t hash) {
  return grid->buckets + (hash & (grid->bucket_count - 1));
}

/* A line that is shorter than the reach is no loop. */
static bool may_close(const end_grid *grid, size_t end) {
  const batten_polyline *line = grid->lines->lines.items[end / 2].polyline;
  for (size_t i = 1; i + 1 < line->count; i++)
    if (bt_distance(bt_line_point(line, i), bt_line_point(line, 0)) > 2 * grid->reach)
      return true;
  return false;
}

static void pair_or_wait(end_grid *grid, uint32_t end) {
  const bt_vec3 point = cli_line_end(grid->lines, end);
  const uint64_t pen = pen_key(grid, end);
  uint32_t *nearest = NULL; /* the link to it */
  double least = grid->reach;
  uint64_t hashes[MAX_NEAR_CELLS];
  const size_t count = hash_near_cells(grid, point, pen, hashes);
  for (size_t i = 0; i < count; i++) {
    for (uint32_t *link = bucket_of(grid, hashes[i]); *link != BT_NONE; link = grid->next + *link) {
      const double distance = bt_distance(point, cli_line_end(grid->lines, *link));
      if (distance <= least && pen_key(grid, *link) == pen &&
          (*link != (end ^ 1) || may_close(grid, end))) {
        least = distance;
        nearest = link;
      }
    }
  }
  if (nearest) {
    grid->partners[end] = *nearest;
    grid->partners[*nearest] = end;
    *nearest = grid->next[*nearest];
    return;
  }
  uint32_t *bucket = bucket_of(grid, hashes[0]);
  grid->next[end] = *bucket;
  *bucket = end;
}

batten_status cli_pair_ends(const cli_polylines *lines, double gap, uint32_t *partners) {
  const size_t count = 2 * lines->lines.count;
  end_grid grid = {.lines = lines, .partners = partners, .bucket_count = 1};
  while (grid.bucket_count < 4 * count)
    grid.bucket_count *= 2;
  grid.buckets = bt_allocate(grid.bucket_count + count, sizeof *grid.buckets);
  if (!grid.buckets)
    return BATTEN_NO_MEMORY;
  grid.next = grid.buckets + grid.bucket_count;
  double size = 0;
  for (uint32_t end = 0; end < count; end++) {
    const bt_vec3 point = cli_line_end(lines, end);
    partners[end] = bt_distance(point, cli_line_end(lines, end ^ 1)) == 0 ? end ^ 1 : BT_NONE;
    size = bt_max(bt_max(fabs(point.x), fabs(point.y)), bt_max(fabs(point.z), size));
    grid.has_depth |= point.z != 0;
  }
  for (int pass = 1; pass <= PASSES; pass++) {
    /* A reach below the coordinates' rounding would only crowd the outermost cells. */
    grid.reach = bt_max(gap / pow(REACH_GROWTH, PASSES - pass), size / MAX_CELL);
    memset(grid.buckets, 0xff, grid.bucket_count * sizeof *grid.buckets); /* BT_NONE */
    for (uint32_t end = 0; end < count; end++)
      if (partners[end] == BT_NONE)
        pair_or_wait(&grid, end);
  }
  bt_release(grid.buckets);
  return BATTEN_OK;
}
