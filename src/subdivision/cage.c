/* From a caller's polygons to half-edges, with every check that refinement relies on. */
#include "subdivision/fans.h"
#include <math.h>
#include <stdlib.h>

enum {
  DEFAULT_MAX_FACES = 20000000, /* so that a mistaken level count does not exhaust memory */
  MAX_ITEMS = 1 << 27,          /* so that all indices fit */
  MAX_COUNTED_LEVELS = 1000     /* keeps the exponent in an int; the count is infinite by then */
};

typedef struct {
  uint32_t low, high, half_edge;
} edge_key;

static size_t size_of_face(const batten_cage *cage, batten_scheme scheme, size_t face) {
  return cage->face_sizes ? cage->face_sizes[face] : scheme == BATTEN_SCHEME_LOOP ? 3 : 4;
}

static batten_status count_half_edges(const batten_cage *cage,
                                      const batten_subdivision_options *options, bt_level *level) {
  const bool loop = options->scheme == BATTEN_SCHEME_LOOP;
  size_t half_edges = 0;
  for (size_t face = 0; face < cage->face_count; face++) {
    const size_t size = size_of_face(cage, options->scheme, face);
    if (size < 3 || (loop && size > 3))
      return bt_invalid("face %zu has %zu corners, and %s", face, size,
                        loop ? "Loop's scheme takes triangles alone" : "needs 3 or more");
    half_edges += size;
  }
  const size_t max_faces =
      bt_min_size(options->max_faces ? options->max_faces : DEFAULT_MAX_FACES, MAX_ITEMS);
  const double faces =
      ldexp((double)(loop ? 4 * cage->face_count : half_edges),
            2 * ((int)bt_min_size((size_t)options->levels, MAX_COUNTED_LEVELS) - 1));
  if (faces > (double)max_faces)
    return bt_unsupported("%d levels make %s faces, and there is room for %zu", options->levels,
                          bt_number(faces).text, max_faces);
  level->half_edges = (uint32_t)half_edges;
  return BATTEN_OK;
}

static batten_status read_faces(const batten_cage *cage, bt_level *level) {
  uint32_t half_edge = 0;
  for (uint32_t face = 0; face < level->faces; face++) {
    level->face_starts[face] = half_edge;
    for (size_t left = size_of_face(cage, level->scheme, face); left > 0; left--, half_edge++) {
      const uint32_t vertex = cage->corners[half_edge];
      if (vertex >= level->vertices)
        return bt_invalid("face %u uses vertex %u, which is not there", face, vertex);
      level->origin[half_edge] = vertex;
      level->face[half_edge] = face;
    }
  }
  level->face_starts[level->faces] = half_edge;
  return BATTEN_OK;
}

static edge_key key_of(uint32_t a, uint32_t b, uint32_t half_edge) {
  return (edge_key){a < b ? a : b, a < b ? b : a, half_edge};
}

static int compare_keys(const void *first, const void *second) {
  const edge_key *a = first;
  const edge_key *b = second;
  BT_ORDER_BY(a->low, b->low);
  BT_ORDER_BY(a->high, b->high);
  return 0;
}

static int compare_half_edges(const void *first, const void *second) {
  const int order = compare_keys(first, second);
  if (order)
    return order;
  BT_ORDER_BY(((const edge_key *)first)->half_edge, ((const edge_key *)second)->half_edge);
  return 0;
}

/* For all the half-edges between two vertices. As in OpenSubdiv, an edge from a vertex to itself,
 * or one that a face has used before, is an edge of its own and fixes its ends. */
static void match_half_edges(bt_level *level, const edge_key *keys, size_t count) {
  const uint32_t a = keys[0].half_edge;
  const uint32_t b = keys[count - 1].half_edge;
  if (count == 2 && level->origin[a] != level->origin[b] && level->face[a] != level->face[b]) {
    level->twin[a] = b;
    level->twin[b] = a;
    return;
  }
  for (size_t i = 0; i < count; i++) {
    const uint32_t half_edge = keys[i].half_edge;
    level->sharpness[half_edge] = BT_INFINITE_SHARPNESS;
    if (keys->low == keys->high ||
        (i > 0 && level->face[half_edge] == level->face[keys[i - 1].half_edge])) {
      level->vertex_sharpness[keys->low] = BT_INFINITE_SHARPNESS;
      level->vertex_sharpness[keys->high] = BT_INFINITE_SHARPNESS;
      level->non_manifold = true;
    } else if (i > 0) {
      level->leader[half_edge] = a;
    }
  }
}

static void match_twins(bt_level *level, edge_key *keys) {
  for (uint32_t half_edge = 0; half_edge < level->half_edges; half_edge++)
    keys[half_edge] = key_of(level->origin[half_edge], bt_end_of(level, half_edge), half_edge);
  qsort(keys, level->half_edges, sizeof *keys, compare_half_edges);
  for (size_t first = 0, end = 0; first < level->half_edges; first = end) {
    while (end < level->half_edges && compare_keys(keys + first, keys + end) == 0)
      end++;
    match_half_edges(level, keys + first, end - first);
  }
}

static void sharpen(float *sharpness, double at_least) {
  *sharpness = fmaxf(*sharpness, (float)fmin(at_least, BT_INFINITE_SHARPNESS));
}

static batten_status read_creases(const batten_cage *cage, const edge_key *keys, bt_level *level) {
  for (size_t i = 0; i < cage->crease_count; i++) {
    const batten_crease *crease = cage->creases + i;
    const edge_key ends = key_of(crease->vertices[0], crease->vertices[1], 0);
    if (!(crease->sharpness >= 0))
      return bt_invalid("crease %zu has the sharpness %s, and needs 0 or more", i,
                        bt_number(crease->sharpness).text);
    if (ends.high >= level->vertices)
      return bt_invalid("crease %zu uses vertex %u, which is not there", i, ends.high);
    if (ends.low == ends.high) {
      sharpen(level->vertex_sharpness + ends.low, crease->sharpness);
      continue;
    }
    const edge_key *found = bsearch(&ends, keys, level->half_edges, sizeof *keys, compare_keys);
    if (!found)
      return bt_invalid("crease %zu runs from vertex %u to vertex %u, which is no edge", i,
                        ends.low, ends.high);
    sharpen(level->sharpness + found->half_edge, crease->sharpness);
    if (level->twin[found->half_edge] != BT_NONE)
      sharpen(level->sharpness + level->twin[found->half_edge], crease->sharpness);
  }
  return BATTEN_OK;
}

static batten_status connect(const batten_cage *cage, bool smooth_corners, edge_key *keys,
                             bt_level *level) {
  BT_TRY(read_faces(cage, level));
  match_twins(level, keys);
  bt_find_fans(level);
  bt_level_number_edges(level);
  BT_TRY(read_creases(cage, keys, level));
  for (uint32_t vertex = 0; vertex < level->vertices; vertex++) {
    const uint32_t fan = level->outgoing[vertex];
    if (bt_is_junction(level, vertex))
      bt_sharpen_junction(level, vertex);
    else if (fan == BT_NONE || (!smooth_corners && bt_next_around(level, fan, fan) == BT_NONE))
      level->vertex_sharpness[vertex] = BT_INFINITE_SHARPNESS;
  }
  return BATTEN_OK;
}

batten_status bt_level_from_cage(const batten_cage *cage, const batten_subdivision_options *options,
                                 bt_level *level) {
  if (cage->face_count == 0)
    return bt_invalid("the cage has no faces");
  if (cage->vertex_count > MAX_ITEMS || cage->face_count > MAX_ITEMS)
    return bt_unsupported("the cage has more than %d vertices or faces", MAX_ITEMS);
  BT_REQUIRE(cage->corners);
  if (cage->crease_count > 0)
    BT_REQUIRE(cage->creases);
  *level = (bt_level){.scheme = options->scheme,
                      .vertices = (uint32_t)cage->vertex_count,
                      .faces = (uint32_t)cage->face_count};
  BT_TRY(count_half_edges(cage, options, level));
  BT_TRY(bt_level_allocate(level));
  edge_key *keys = bt_allocate(level->half_edges, sizeof *keys);
  const batten_status status =
      keys ? connect(cage, options->smooth_corners, keys, level) : BATTEN_NO_MEMORY;
  bt_release(keys);
  return status;
}
