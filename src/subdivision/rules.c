/* The rules of Catmull and Clark (1978) and of Loop (1987), with the semi-sharp creases of DeRose,
 * Kass and Truong (1998). */
#include "subdivision/rules.h"
#include "core/vec3.h"

batten_status bt_ring_around(const bt_level *level, uint32_t vertex, uint32_t fan, bt_ring *ring) {
  ring->scheme = level->scheme;
  ring->sharpness = level->vertex_sharpness[vertex];
  ring->fade = level->fade[vertex];
  ring->faces = 0;
  ring->spokes.count = 0;
  for (uint32_t half_edge = fan; half_edge != BT_NONE;
       half_edge = bt_next_around(level, fan, half_edge)) {
    const uint32_t before = bt_previous_half_edge(level, half_edge);
    ring->faces++;
    BT_TRY(BT_PUSH(ring->spokes, (bt_spoke){half_edge, bt_end_of(level, half_edge),
                                            level->sharpness[half_edge]}));
    if (level->twin[before] == BT_NONE)
      BT_TRY(
          BT_PUSH(ring->spokes, (bt_spoke){BT_NONE, level->origin[before], BT_INFINITE_SHARPNESS}));
  }
  return BATTEN_OK;
}

bt_feature bt_feature_of(const bt_ring *ring, int levels) {
  bt_feature feature = {BT_SMOOTH, 0, {0, 0}};
  for (size_t i = 0; i < ring->spokes.count; i++) {
    if (bt_sharpness_after(ring->spokes.items[i].sharpness, levels) > 0) {
      if (feature.sharp_spokes < 2)
        feature.crease_spokes[feature.sharp_spokes] = i;
      feature.sharp_spokes++;
    }
  }
  if (bt_sharpness_after(ring->sharpness, levels) > 0 || feature.sharp_spokes > 2)
    feature.kind = BT_CORNER;
  else if (feature.sharp_spokes == 2)
    feature.kind = BT_CREASE;
  return feature;
}

double bt_loop_weight(size_t valence) {
  const double n = (double)valence;
  const double root = valence == 6 ? 0.5 : 0.375 + cos(2 * BT_PI / n) / 4;
  return (0.625 - root * root) / n;
}

static void add_rule(const bt_ring *ring, bt_feature feature, double weight, bt_vertex_rule *rule) {
  const double n = (double)ring->faces;
  if (feature.kind == BT_CORNER) {
    rule->centre += weight;
  } else if (feature.kind == BT_CREASE) {
    rule->centre += weight * 0.75;
    rule->crease = weight / 8;
    memcpy(rule->crease_spokes, feature.crease_spokes, sizeof rule->crease_spokes);
  } else if (ring->scheme == BATTEN_SCHEME_LOOP) {
    rule->spoke = weight * bt_loop_weight(ring->faces);
    rule->centre += weight - n * rule->spoke;
  } else {
    rule->face = weight / (n * n);
    rule->spoke = rule->face;
    rule->centre += weight * (n - 2) / n;
  }
}

/* The mean sharpness of the features that do not outlast this step. */
static double transition_sharpness(const bt_ring *ring, int levels) {
  if (ring->fade > 0)
    return ring->fade;
  double sum = 0, count = 0;
  for (size_t i = 0; i <= ring->spokes.count; i++) {
    const float sharpness =
        bt_sharpness_after(i ? ring->spokes.items[i - 1].sharpness : ring->sharpness, levels);
    if (sharpness > 0 && sharpness <= 1) {
      sum += sharpness;
      count++;
    }
  }
  return sum / count;
}

bt_vertex_rule bt_vertex_rule_of(const bt_ring *ring, int levels) {
  const bt_feature now = bt_feature_of(ring, levels);
  const bt_feature next = now.kind == BT_SMOOTH ? now : bt_feature_of(ring, levels + 1);
  const double weight = now.kind == next.kind ? 1 : transition_sharpness(ring, levels);
  bt_vertex_rule rule = {0};
  add_rule(ring, now, weight, &rule);
  if (weight < 1)
    add_rule(ring, next, 1 - weight, &rule);
  return rule;
}

bt_edge_rule bt_edge_rule_of(batten_scheme scheme, float sharpness) {
  const double side = (1 - bt_min(sharpness, 1)) * (scheme == BATTEN_SCHEME_LOOP ? 0.125 : 0.25);
  return (bt_edge_rule){0.5 - side, side};
}
