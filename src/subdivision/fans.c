#include "subdivision/fans.h"
#include <math.h>

enum { MIN_CREASE_FANS = 3 }; /* two only meet that way if one is wound backwards */

/* Until the edges are numbered, `edge` marks the half-edges that have a fan. */
static void add_fan(bt_level *level, uint32_t fan) {
  uint32_t *first = level->outgoing + level->origin[fan];
  level->non_manifold |= *first != BT_NONE;
  level->next_fan[fan] = *first;
  *first = fan;
  for (uint32_t half_edge = fan; half_edge != BT_NONE;
       half_edge = bt_next_around(level, fan, half_edge))
    level->edge[half_edge] = 1;
}

void bt_find_fans(bt_level *level) {
  memset(level->edge, 0, level->half_edges * sizeof *level->edge);
  for (uint32_t half_edge = 0; half_edge < level->half_edges; half_edge++)
    if (level->twin[half_edge] == BT_NONE)
      add_fan(level, half_edge);
  for (uint32_t half_edge = level->half_edges; half_edge-- > 0;)
    if (!level->edge[half_edge])
      add_fan(level, half_edge);
}

bt_hold bt_hold_of(const bt_level *level, uint32_t fan, float own_sharpness) {
  /* Of the features that last the most steps: what is left of them in the last one. */
  float steps = ceilf(own_sharpness);
  float sum = own_sharpness - (steps - 1);
  float count = 1;
  float sharpest = own_sharpness;
  for (; fan != BT_NONE; fan = bt_next_fan(level, fan)) {
    for (uint32_t half_edge = fan; half_edge != BT_NONE;
         half_edge = bt_next_around(level, fan, half_edge)) {
      const float sharpness = level->sharpness[half_edge];
      if (level->twin[half_edge] == BT_NONE || ceilf(sharpness) < steps)
        continue;
      if (sharpness > steps) {
        steps = ceilf(sharpness);
        sum = 0;
        count = 0;
      }
      sum += sharpness - (steps - 1);
      count++;
      sharpest = fmaxf(sharpness, sharpest);
    }
  }
  return (bt_hold){sharpest, sharpest > 0 ? sum / count : 0};
}

/* Its first and last edges, the lower first. They are the same for a closed fan. */
static void find_borders(const bt_level *level, uint32_t fan, uint32_t *borders) {
  uint32_t last = fan;
  while (bt_next_around(level, fan, last) != BT_NONE)
    last = bt_next_around(level, fan, last);
  const uint32_t a = level->edge[fan];
  const uint32_t b = level->edge[bt_previous_half_edge(level, last)];
  borders[0] = a < b ? a : b;
  borders[1] = a < b ? b : a;
}

/* Where sheets meet along a line, as a wall meets a floor, that is a crease. All else is a corner.
 */
void bt_sharpen_junction(bt_level *level, uint32_t vertex) {
  uint32_t crease[2];
  find_borders(level, level->outgoing[vertex], crease);
  bool is_crease = crease[0] != crease[1];
  size_t fans = 0;
  for (uint32_t fan = level->outgoing[vertex]; fan != BT_NONE; fan = level->next_fan[fan]) {
    uint32_t borders[2];
    find_borders(level, fan, borders);
    is_crease &= borders[0] == crease[0] && borders[1] == crease[1];
    fans++;
  }
  const float own = is_crease && fans >= MIN_CREASE_FANS ? level->vertex_sharpness[vertex]
                                                         : BT_INFINITE_SHARPNESS;
  bt_hold_vertex(level, vertex, bt_hold_of(level, level->outgoing[vertex], own));
}
