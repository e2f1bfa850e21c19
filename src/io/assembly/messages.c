/* The wording of what goes wrong with bodies and their faces. */
#include "io/assembly/contents.h"
#include "io/model/places.h"
#include "io/text/number.h"
#include "tessellate/budget.h"

static const bt_assembly_source *source_of(const batten_assembly *assembly, size_t index) {
  return assembly->sources.items + assembly->uses.items[index].source;
}

static bt_place_text name_body(const batten_assembly *assembly, size_t index) {
  const bt_assembly_source *source = source_of(assembly, index);
  return bt_name_body(source->name, source->model, assembly->solids.bodies.items + index);
}

static bt_place_text name_face(const batten_assembly *assembly, size_t index, size_t face) {
  const bt_body *body = assembly->solids.bodies.items + index;
  if (assembly->uses.items[index].is_joint) {
    const bt_face_origin origin = assembly->origins.items[face];
    return bt_name_shape(assembly->sources.items[origin.source].name, origin.shape);
  }
  const bt_assembly_source *source = source_of(assembly, index);
  return bt_name_face(source->name, source->model, body, face);
}

batten_status bt_assembly_report_mesh(const batten_assembly *assembly, size_t index,
                                      bt_assembly_meshes *meshes) {
  const bt_body *body = assembly->solids.bodies.items + index;
  const bt_body_mesh *result = meshes->bodies + index;
  const batten_mesh *mesh = result->mesh;
  for (size_t i = 0; i < mesh->face_count; i++) {
    const batten_mesh_face *face = mesh->faces + i;
    if (body->faces.items[i].refusal) /* reading has said so */
      continue;
    if (face->error)
      BT_TRY(bt_problems_add(&meshes->problems, "%s is left out: %s",
                             name_face(assembly, index, i).text, face->error));
    else if (face->deviation > mesh->tolerance && !meshes->settings.grid[0])
      BT_TRY(bt_problems_add(
          &meshes->problems, "%s is only within %s", name_face(assembly, index, i).text,
          bt_shortest(face->deviation * assembly->uses.items[index].stretch).text));
  }
  if (meshes->settings.prove && result->sampled_faces > 0)
    BT_TRY(bt_problems_add(&meshes->problems,
                           "%s holds the tolerance at its samples, but that could not be proved "
                           "(%zu such faces in its body)",
                           name_face(assembly, index, result->first_sampled_face).text,
                           result->sampled_faces));
  if (result->leaking_shells > 0)
    BT_TRY(bt_problems_add(&meshes->problems, "%s should be closed, but has %zu open edges",
                           name_body(assembly, index).text, mesh->open_edges));
  return BATTEN_OK;
}

batten_status bt_assembly_report_failure(const batten_assembly *assembly, size_t index,
                                         const char *reason, bt_problems *problems) {
  return bt_problems_add(problems, "%s is left out: %s", name_body(assembly, index).text, reason);
}

batten_status bt_assembly_refuse_size(const bt_mesh_settings *settings) {
  const bt_budget budget = bt_budget_for(settings);
  return bt_too_many_triangles(&budget);
}
