/* Vertices that a face gets before refinement: a fixed grid if one is asked for, and otherwise a
 * regular division of a sphere or a torus. That takes half the triangles that greedy insertion
 * does, and on a thin torus a tenth, since there only rows that line up lie flat on the surface. */
#include "tessellate/analytic_steps.h"
#include "tessellate/job.h"
#include <stdlib.h>

/* In cells: how near the outline a seed may be. A fixed grid leaves out only those on it. */
#define CLEARANCE 0.3
#define GRID_CLEARANCE 1e-4

/* In cells. A segment that moves less in one parameter runs along the other. */
#define ALONG_A_LINE 1e-3

/* In cells. Nodes nearer than this line up well enough. */
#define LINED_UP 0.05

/* A torus is thin if a cell's length sags by more than this share of the cell's width. */
#define THIN_SAGITTA 0.25

/* Lines through the nodes give way to even ones if they are this many times as many. */
#define MAX_EXCESS 1.2

/* A count of cells that is a whole number but for rounding stays that number. */
#define CELL_COUNT_SLACK 1e-4

typedef struct {
  const bt_budget *budget;
  bt_outline *outline;
  bt_uv cell;
  double clearance;
  bt_doubles nodes, lines[2];
  bt_sizes row_ends;
  bt_doubles seeds; /* their u, row by row; the rows' v are lines[1] */
  bt_chars dropped;
  BT_ARRAY(bt_cdt_vertex) vertices;
} seeder;

static void release(seeder *state) {
  BT_RELEASE(state->nodes);
  BT_RELEASE(state->lines[0]);
  BT_RELEASE(state->lines[1]);
  BT_RELEASE(state->row_ends);
  BT_RELEASE(state->seeds);
  BT_RELEASE(state->dropped);
  BT_RELEASE(state->vertices);
}

/* Those between two ends, which are left out. */
static batten_status divide(bt_doubles *lines, double from, double to, double count) {
  const size_t parts = (size_t)bt_max(ceil(count - CELL_COUNT_SLACK), 1);
  BT_TRY(BT_RESERVE(*lines, lines->count + parts));
  for (size_t i = 1; i < parts; i++)
    lines->items[lines->count++] = bt_lerp(from, to, (double)i / (double)parts);
  return BATTEN_OK;
}

static bool is_thin(const seeder *state) {
  const bt_brep_surface *shape = &state->outline->surface.shape;
  const double *extent = state->outline->extent[1];
  const double sagitta = (shape->radius + shape->minor_radius) * (1 - cos(state->cell.at[0] / 2));
  return sagitta >
         THIN_SAGITTA * shape->minor_radius * bt_min(state->cell.at[1], extent[1] - extent[0]);
}

/* Through the nodes of the edges that run along this direction: through all if `every_node`, and
 * otherwise through as few as will do, or evenly. */
static batten_status choose_lines(seeder *state, int dir, bool every_node) {
  const bt_outline *outline = state->outline;
  const double cell = state->cell.at[dir];
  bt_doubles *nodes = &state->nodes;
  nodes->count = 0;
  for (size_t i = 0; i < outline->segments.count; i++) {
    const bt_uv from = bt_segment_start(outline, outline->segments.items + i);
    const bt_uv to = bt_segment_end(outline, outline->segments.items + i);
    if (outline->segments.items[i].kind != BT_ALONG_POLE &&
        fabs(to.at[!dir] - from.at[!dir]) < ALONG_A_LINE * state->cell.at[!dir])
      BT_TRY(BT_APPEND(*nodes, ((const double[]){from.at[dir], to.at[dir]}), 2));
  }
  BT_TRY(BT_PUSH(*nodes, outline->extent[dir][1]));
  BT_SORT(*nodes, bt_compare_doubles);
  double last = outline->extent[dir][0];
  for (size_t i = 0; i < nodes->count; i++) {
    const double here = nodes->items[i];
    if (here - last < LINED_UP * cell ||
        (!every_node && i + 1 < nodes->count &&
         nodes->items[i + 1] - last <= cell * (1 + CELL_COUNT_SLACK)))
      continue;
    BT_TRY(divide(state->lines + dir, last, here, (here - last) / cell));
    if (outline->extent[dir][1] - here >= LINED_UP * cell)
      BT_TRY(BT_PUSH(state->lines[dir], here));
    last = here;
  }
  const double *extent = outline->extent[dir];
  const double cells = (extent[1] - extent[0]) / cell;
  if (every_node || (double)state->lines[dir].count + 1 <= MAX_EXCESS * ceil(cells))
    return BATTEN_OK;
  state->lines[dir].count = 0;
  return divide(state->lines + dir, extent[0], extent[1], cells);
}

static batten_status plan_lines(seeder *state) {
  const bt_outline *outline = state->outline;
  const size_t *grid = state->budget->grid;
  if (grid[0]) {
    state->clearance = GRID_CLEARANCE;
    for (int dir = 0; dir < 2; dir++) {
      const double *extent = outline->grid_extent[dir];
      state->cell.at[dir] = (extent[1] - extent[0]) / (double)grid[dir];
      BT_TRY(divide(state->lines + dir, extent[0], extent[1], (double)grid[dir]));
    }
    return BATTEN_OK;
  }
  state->clearance = CLEARANCE;
  state->cell = bt_analytic_steps(&outline->surface.shape, state->budget);
  const double(*extent)[2] = outline->extent;
  const double cells = (extent[0][1] - extent[0][0]) / state->cell.at[0] *
                       (extent[1][1] - extent[1][0]) / state->cell.at[1];
  if (!(cells <= (double)state->budget->max_triangles))
    return BATTEN_OK; /* a narrow face that winds about; refinement will see to it */
  if (outline->surface.shape.kind == BT_TORUS)
    BT_TRY(choose_lines(state, 0, is_thin(state)));
  return choose_lines(state, 1, false);
}

/* A sphere's cells are as wide in every row, and so take more of its longitude near the poles. */
static double cell_width(const seeder *state, double v) {
  if (state->outline->surface.shape.kind != BT_SPHERE || state->budget->grid[0])
    return state->cell.at[0];
  return state->cell.at[0] / cos(bt_max(fabs(v) - state->cell.at[1] / 2, 0));
}

static batten_status plan_rows(seeder *state) {
  const double *extent = state->outline->extent[0];
  const bool own_widths =
      state->outline->surface.shape.kind == BT_SPHERE && !state->budget->grid[0];
  for (size_t row = 0; row < state->lines[1].count; row++) {
    if (own_widths)
      BT_TRY(divide(&state->seeds, extent[0], extent[1],
                    (extent[1] - extent[0]) / cell_width(state, state->lines[1].items[row])));
    else if (state->lines[0].count > 0)
      BT_TRY(BT_APPEND(state->seeds, state->lines[0].items, state->lines[0].count));
    BT_TRY(BT_PUSH(state->row_ends, state->seeds.count));
  }
  BT_TRY(BT_RESERVE(state->dropped, state->seeds.count));
  memset(state->dropped.items, 0, state->seeds.count);
  return BATTEN_OK;
}

static void drop_seeds_near(seeder *state, bt_uv from, bt_uv to) {
  const bt_doubles *rows = state->lines + 1;
  const double reach = state->clearance * state->cell.at[1];
  for (size_t row = bt_upper_bound(rows, bt_min(from.at[1], to.at[1]) - reach);
       row < rows->count && rows->items[row] < bt_max(from.at[1], to.at[1]) + reach; row++) {
    const double v = rows->items[row];
    const double width = cell_width(state, v);
    const bt_vec3 ends[] = {{from.at[0] / width, (from.at[1] - v) / state->cell.at[1], 0},
                            {to.at[0] / width, (to.at[1] - v) / state->cell.at[1], 0}};
    const size_t first = row > 0 ? state->row_ends.items[row - 1] : 0;
    const bt_doubles seeds = {state->seeds.items + first, state->row_ends.items[row] - first, 0};
    for (size_t i = bt_upper_bound(&seeds, bt_min(from.at[0], to.at[0]) - state->clearance * width);
         i < seeds.count &&
         seeds.items[i] < bt_max(from.at[0], to.at[0]) + state->clearance * width;
         i++)
      if (bt_length(bt_offset_from_segment(
              ends[0], ends[1], (bt_vec3){seeds.items[i] / width, 0, 0})) < state->clearance)
        state->dropped.items[first + i] = true;
  }
}

/* Lists the seeds of one row that are inside the face, by the even-odd rule. */
static batten_status add_row(seeder *state, const bt_chart *chart, size_t row) {
  const double v = state->lines[1].items[row];
  BT_TRY(bt_outline_crossings(state->outline, 1, v, &state->nodes));
  for (size_t i = row > 0 ? state->row_ends.items[row - 1] : 0; i < state->row_ends.items[row];
       i++) {
    const bt_uv uv = {{state->seeds.items[i], v}};
    if (!state->dropped.items[i] && bt_upper_bound(&state->nodes, uv.at[0]) % 2)
      BT_TRY(
          BT_PUSH(state->vertices,
                  (bt_cdt_vertex){.xy = bt_chart_point(chart, uv), .uv = uv, .shared = BT_NONE}));
  }
  return BATTEN_OK;
}

static batten_status list_seeds(seeder *state, const bt_chart *chart) {
  const bt_outline *outline = state->outline;
  BT_TRY(plan_lines(state));
  BT_TRY(plan_rows(state));
  if (state->seeds.count == 0)
    return BATTEN_OK;
  for (size_t i = 0; i < outline->segments.count; i++)
    if (outline->segments.items[i].kind != BT_ALONG_POLE)
      drop_seeds_near(state, bt_segment_start(outline, outline->segments.items + i),
                      bt_segment_end(outline, outline->segments.items + i));
  for (size_t row = 0; row < state->lines[1].count; row++) {
    const size_t first = state->vertices.count;
    BT_TRY(bt_watch_check(outline->edges->watch, 0));
    BT_TRY(add_row(state, chart, row));
    if (state->vertices.count > first)
      bt_chart_vertices(chart, &outline->surface, state->vertices.items + first,
                        state->vertices.count - first);
  }
  for (size_t i = 0; i < state->vertices.count && state->budget->grid[0]; i++)
    state->vertices.items[i].metric = bt_grid_metric(state->budget);
  return BATTEN_OK;
}

/* Coarse to fine, as for an outline. Each seed's `edge` notes its vertex, for the next to start at.
 */
static batten_status insert_seeds(seeder *state, bt_cdt *mesh) {
  bt_cdt_vertex *seeds = state->vertices.items;
  size_t stride = 1;
  while (stride < state->vertices.count)
    stride *= 2;
  for (size_t start = 0; stride > 0; stride /= 2, start = stride) {
    for (size_t i = start; i < state->vertices.count; i += 2 * stride) {
      BT_TRY(bt_watch_step(state->outline->edges->watch, i / (2 * stride)));
      const uint32_t neighbour = i > 0 ? seeds[i - stride].edge : BT_CDT_FRAME_VERTICES;
      const bt_cdt_location where =
          bt_cdt_locate(mesh, seeds[i].xy, mesh->vertices.items[neighbour].edge);
      const bool fits =
          where.kind != BT_AT_ORIGIN && bt_cdt_triangle_of(mesh, where.edge)->inside &&
          (where.kind == BT_IN_TRIANGLE || bt_cdt_constraint_of(mesh, where.edge) == BT_NONE);
      seeds[i].edge = fits ? (uint32_t)mesh->vertices.count : neighbour;
      if (fits)
        BT_TRY(bt_cdt_insert(mesh, where, seeds + i, true));
    }
  }
  return BATTEN_OK;
}

batten_status bt_face_add_seeds(const bt_job *job, bt_face_work *face, bt_cdt *mesh) {
  const bt_surface_kind kind = face->outline.surface.shape.kind;
  if (kind != BT_SPHERE && kind != BT_TORUS && !job->budget.grid[0])
    return BATTEN_OK;
  seeder state = {.budget = &job->budget, .outline = &face->outline};
  batten_status status = list_seeds(&state, &face->chart);
  if (status == BATTEN_OK)
    status = insert_seeds(&state, mesh);
  release(&state);
  return status;
}

static batten_status line_up_nodes(seeder *state) {
  bt_outline *outline = state->outline;
  BT_TRY(choose_lines(state, 0, true));
  const bt_doubles *lines = state->lines;
  const double slack = 2 * LINED_UP * state->cell.at[0];
  for (size_t i = 0; i < outline->segments.count; i++) {
    const bt_segment *segment = outline->segments.items + i;
    const double from = bt_segment_start(outline, segment).at[0];
    const double to = bt_segment_end(outline, segment).at[0];
    for (size_t k = bt_upper_bound(lines, bt_min(from, to) + slack);
         k < lines->count && lines->items[k] < bt_max(from, to) - slack; k++) {
      bool granted;
      BT_TRY(bt_outline_request_crossing(outline, segment, 0, lines->items[k], &granted));
    }
  }
  return BATTEN_OK;
}

batten_status bt_face_line_up_nodes(const bt_job *job, bt_face_work *face) {
  if (face->outline.surface.shape.kind != BT_TORUS || job->budget.grid[0])
    return BATTEN_OK;
  seeder state = {.budget = &job->budget,
                  .outline = &face->outline,
                  .cell = bt_analytic_steps(&face->outline.surface.shape, &job->budget)};
  const batten_status status = is_thin(&state) ? line_up_nodes(&state) : BATTEN_OK;
  release(&state);
  return status;
}
