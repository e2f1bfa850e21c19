/* A subdivision surface and its texture coordinates, as one mesh that the writers take. */
#ifndef CLI_REFINED_MESH_H
#define CLI_REFINED_MESH_H

#include "core/array.h"
#include <batten/mesh.h>
#include <batten/subdivision.h>

typedef struct {
  batten_mesh mesh;
  bt_arena inputs, outputs;
} cli_refined_mesh;

/* `shape` has normals; `texture` may be NULL. Quads become two triangles each, and vertices that no
 * face uses are left out. Release the result, which starts zeroed, even if this fails. */
batten_status cli_refine_mesh(const batten_subdivision *shape, const double *points,
                              const batten_subdivision *texture, const double *uv,
                              cli_refined_mesh *refined);
void cli_release_refined_mesh(cli_refined_mesh *refined);

#endif
