#include "tessellate/budget.h"

enum { MOST_TRIANGLES = 400000000 }; /* half-edges are numbered in 32 bits */

/* Of the tolerance. What is left over covers the peaks between samples. Chords get less than
 * triangles, so that a triangle on the boundary can pass. */
#define SAMPLE_OF_TOLERANCE 0.93
#define CHORD_OF_TOLERANCE 0.88

/* Making up for a wider gap would leave too little for the chords. */
#define GAP_OF_TOLERANCE 0.5

/* A trace stands in for its curve, so its error must be small. */
#define TRACE_OF_TOLERANCE (1.0 / 32)

/* A circle that is divided by exactly the angle must pass in spite of rounding. */
#define ANGLE_SLACK (1 + 1e-4)

/* A wrinkle's radius is a small share of its shape's size, and it is well within the tolerance. */
#define WRINKLE_OF_SIZE (1.0 / 16)
#define WRINKLE_OF_TOLERANCE (1.0 / 8)

bt_budget bt_budget_for(const bt_mesh_settings *settings) {
  const double tolerance = settings->tolerance;
  const double angle = bt_min(settings->angle, BT_MAX_TURN);
  const size_t most = settings->max_triangles ? settings->max_triangles : BT_DEFAULT_MAX_TRIANGLES;
  return (bt_budget){.tolerance = tolerance,
                     .sample = SAMPLE_OF_TOLERANCE * tolerance,
                     .chord = CHORD_OF_TOLERANCE * tolerance,
                     .gap = GAP_OF_TOLERANCE * tolerance,
                     .trace = TRACE_OF_TOLERANCE * tolerance,
                     .angle = angle,
                     .turn_chord = angle > 0 ? 2 * sin(ANGLE_SLACK * angle / 2) : INFINITY,
                     .diagonal_chord = angle > 0 ? sqrt(2) * ANGLE_SLACK * angle : INFINITY,
                     .max_edge = settings->max_edge > 0 ? settings->max_edge : INFINITY,
                     .max_triangles = bt_min_size(most, MOST_TRIANGLES),
                     .grid = {settings->grid[0], settings->grid[1]},
                     .prove = settings->prove};
}

double bt_wrinkle_sagitta(const bt_budget *budget, double size) {
  return bt_min(WRINKLE_OF_TOLERANCE * budget->tolerance,
                WRINKLE_OF_SIZE * size * budget->angle * budget->angle / 8);
}

batten_status bt_too_many_triangles(const bt_budget *budget) {
  if (isfinite(budget->max_edge))
    return bt_unsupported(
        "more than %zu triangles would be needed for a tolerance of %s and edges of %s",
        budget->max_triangles, bt_number(budget->tolerance).text, bt_number(budget->max_edge).text);
  return bt_unsupported("more than %zu triangles would be needed %s %s", budget->max_triangles,
                        budget->grid[0] ? "for the grid, at a tolerance of" : "for a tolerance of",
                        bt_number(budget->tolerance).text);
}
