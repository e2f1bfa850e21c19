#include "subdivision/subdivision.h"
#include "sparse_data.h"

/* With no limit or normals wanted, the last refinement writes the output itself. */
static batten_status output_last_refinement(batten_subdivision *subdivision) {
  subdivision->stage_count--;
  subdivision->output.positions = subdivision->stages[subdivision->stage_count].pass;
  for (uint32_t vertex = 0; vertex < subdivision->output.positions.rows; vertex++)
    BT_TRY(BT_PUSH(subdivision->output.welded, vertex));
  return BATTEN_OK;
}

/* The first refinement reads the cage and its centroids, and each later pass the one before. */
static batten_status lay_out_scratch(batten_subdivision *subdivision) {
  size_t source = 0;
  size_t end = bt_whole_blocks(subdivision->cage_vertices);
  for (size_t i = 0; i < subdivision->stage_count; i++) {
    bt_stage *stage = subdivision->stages + i;
    stage->source = source;
    stage->target = end;
    BT_TRY(bt_find_needs((const bt_sparse *[]){&stage->pass}, 1, end - source, &stage->needs));
    source = i > 0 ? end : 0;
    end += bt_whole_blocks(stage->pass.rows);
  }
  subdivision->output_source = source;
  subdivision->scratch_points = end;
  const size_t size_for_floats =
      BT_ALIGNMENT + end * BT_POINT_PITCH * sizeof(float) + end / BT_BLOCK_POINTS;
  subdivision->desc.scratch_size = 2 * size_for_floats;
  const bt_output_passes *output = &subdivision->output;
  const bt_sparse *passes[] = {&output->positions, output->tangents, output->tangents + 1};
  return bt_find_needs(passes, output->tangents->rows > 0 ? 3 : 1, end - source,
                       &subdivision->output_needs);
}

static batten_status read_cage(batten_subdivision *subdivision, const batten_cage *cage,
                               const batten_face_varying *varying,
                               const batten_subdivision_options *options, bt_level *level) {
  BT_TRY(bt_level_from_cage(cage, options, level));
  for (uint32_t vertex = level->vertices; level->non_manifold && vertex-- > 0;) {
    if (bt_is_junction(level, vertex)) {
      subdivision->junctions++;
      subdivision->first_junction = vertex;
    }
  }
  if (!varying)
    return BATTEN_OK;
  const bt_level whole = *level;
  const batten_status status = bt_level_from_seams(&whole, varying, level, &subdivision->values);
  bt_release(whole.block);
  return status;
}

static batten_status build(batten_subdivision *subdivision,
                           const batten_subdivision_options *options, bt_level *level) {
  subdivision->cage_vertices = level->vertices;
  subdivision->stage_count = 1;
  BT_TRY(bt_make_centroid_pass(level, &subdivision->stages->pass));
  while (subdivision->stage_count <= (size_t)options->levels) {
    bt_sparse *pass = &subdivision->stages[subdivision->stage_count].pass;
    subdivision->stage_count++; /* first, so that a pass that fails is released too */
    BT_TRY(bt_make_refinement_pass(level, pass));
    const bt_level parent = *level;
    const batten_status status = bt_level_refine(&parent, level);
    bt_release(parent.block);
    BT_TRY(status);
  }
  subdivision->corners = bt_allocate(level->half_edges, sizeof *subdivision->corners);
  if (!subdivision->corners)
    return BATTEN_NO_MEMORY;
  memcpy(subdivision->corners, level->origin, level->half_edges * sizeof *subdivision->corners);
  BT_TRY(options->limit || options->normals
             ? bt_make_output_passes(level, options, subdivision->corners, &subdivision->output)
             : output_last_refinement(subdivision));
  subdivision->desc = (batten_subdivision_desc){.vertex_count = subdivision->output.positions.rows,
                                                .face_count = level->faces,
                                                .face_size = (int)level->face_size,
                                                .corners = subdivision->corners,
                                                .welded = subdivision->output.welded.items};
  return lay_out_scratch(subdivision);
}

static batten_status create(const batten_cage *cage, const batten_face_varying *varying,
                            const batten_subdivision_options *options, batten_subdivision **out) {
  BT_REQUIRE(cage);
  batten_subdivision_options chosen = options ? *options : (batten_subdivision_options){0};
  if ((unsigned)chosen.scheme > BATTEN_SCHEME_LOOP)
    return bt_invalid("scheme = %d is not a batten_scheme", (int)chosen.scheme);
  if (chosen.levels < 0)
    return bt_invalid("levels = %d is negative", chosen.levels);
  if (chosen.levels == 0)
    chosen.levels = 1;
  chosen.normals = chosen.normals && !varying;

  batten_subdivision *subdivision = bt_allocate(1, sizeof *subdivision);
  if (!subdivision)
    return BATTEN_NO_MEMORY;
  *subdivision = (batten_subdivision){0};
  bt_level level = {0};
  batten_status status = read_cage(subdivision, cage, varying, &chosen, &level);
  status = status ? status : build(subdivision, &chosen, &level);
  bt_release(level.block);
  if (status == BATTEN_OK)
    *out = subdivision;
  else
    batten_subdivision_destroy(subdivision);
  return status;
}

batten_status batten_subdivision_create(const batten_cage *cage,
                                        const batten_subdivision_options *options,
                                        batten_subdivision **out) {
  BT_REQUIRE(out);
  *out = NULL;
  return create(cage, NULL, options, out);
}

batten_status batten_subdivision_create_varying(const batten_cage *cage,
                                                const batten_face_varying *varying,
                                                const batten_subdivision_options *options,
                                                batten_subdivision **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(varying);
  return create(cage, varying, options, out);
}

void batten_subdivision_destroy(batten_subdivision *subdivision) {
  if (!subdivision)
    return;
  for (size_t i = 0; i < subdivision->stage_count; i++) {
    bt_sparse_release(&subdivision->stages[i].pass);
    bt_needs_release(&subdivision->stages[i].needs);
  }
  bt_sparse_release(&subdivision->output.positions);
  bt_sparse_release(subdivision->output.tangents);
  bt_sparse_release(subdivision->output.tangents + 1);
  bt_needs_release(&subdivision->output_needs);
  bt_release(subdivision->output.welded.items);
  bt_release(subdivision->values.items);
  bt_release(subdivision->corners);
  bt_release(subdivision);
}

batten_subdivision_desc batten_subdivision_describe(const batten_subdivision *subdivision) {
  return subdivision ? subdivision->desc : (batten_subdivision_desc){0};
}
