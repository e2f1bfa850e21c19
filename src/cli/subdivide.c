#include "cli/refined_mesh.h"
#include "cli/verb.h"
#include "core/system/file.h"
#include "core/system/path.h"
#include "core/system/process.h"
#include "io/obj/cage.h"
#include "io/write/formats.h"
#include "subdivision/subdivision.h"

static const cli_option output_option = {"--output", "OUT", "a .obj, .ply, .stl, .glb or .png file",
                                         "-o"};
static const cli_option levels_option = {"--levels", "N", "how often to subdivide (default 2)",
                                         NULL};
static const cli_option scheme_option = {
    "--scheme", "catmull-clark|loop", "Loop's takes triangles alone (default catmull-clark)", NULL};
static const cli_option limit_option = {"--limit", NULL, "put the vertices on the limit surface",
                                        NULL};
static const cli_option corners_option = {
    "--smooth-corners", NULL, "round off the vertices that belong to one face alone", NULL};
static const cli_option linear_option = {"--linear-uv", "boundaries|forks|corners|none|all",
                                         "what stays linear in the texture (default boundaries)",
                                         NULL};

enum {
  DEFAULT_LEVELS = 2,
  BYTES_PER_FACE = 600, /* of the result, roughly: the library's tables and the mesh */
  BYTES_PER_TEXTURED_FACE = 1000
};

typedef struct {
  bt_cage_file file;
  batten_subdivision *shape, *texture;
  cli_refined_mesh refined;
} request;

static cli_status refuse_cage(const char *path, const bt_cage_file *file) {
  if (cli_note_with_line(path, "face ", ": the face", &file->face_lines) ||
      cli_note_with_line(path, "crease ", ": the tag", &file->crease_lines))
    return CLI_REFUSED;
  return cli_refuse("%s: %s", path, batten_last_error());
}

/* Sets *wanted if the cage has texture coordinates that the output can take. */
static batten_status prepare_texture(const char *input, const char *output, bt_cage_file *file,
                                     bool *wanted) {
  *wanted = false;
  if (!bt_path_ends_with(output, ".obj") && !bt_path_ends_with(output, ".ply") &&
      !bt_path_ends_with(output, ".glb"))
    return BATTEN_OK;
  if (file->texture_error.count > 0) {
    cli_note("%s:%s, so no texture coordinates are carried over", input, file->texture_error.items);
    return BATTEN_OK;
  }
  size_t bare;
  BT_TRY(bt_cage_merge_uv(file, &bare));
  *wanted = bare < file->corners.count;
  if (*wanted && bare > 0)
    cli_note("%s: corners with no texture coordinates, which get (0, 0): %zu", input, bare);
  /* OBJ's v runs up the picture, and glTF's down. */
  for (size_t i = 1; bt_path_ends_with(output, ".glb") && i < file->uv.count; i += 2)
    file->uv.items[i] = 1 - file->uv.items[i];
  return BATTEN_OK;
}

static cli_status subdivide(const cli_arguments *arguments, request *job) {
  const char *path = cli_value(arguments, &output_option);
  const char *input = arguments->files[0];
  if (!path || !bt_geometry_format_of(path) || !bt_geometry_format_of(path)->holds_mesh)
    return cli_misuse("subdivide needs -o and %s", output_option.help);
  size_t levels = DEFAULT_LEVELS;
  int scheme = 0;
  int linear = 0;
  CLI_TRY(cli_count(arguments, &levels_option, 1, INT32_MAX, &levels));
  CLI_TRY(cli_choice(arguments, &scheme_option, &scheme));
  CLI_TRY(cli_choice(arguments, &linear_option, &linear));
  if (!bt_path_ends_with(input, ".obj"))
    return cli_refuse("%s: a cage must be an .obj file", input);
  if (bt_same_file(path, input))
    return cli_refuse("%s is the input, and would be overwritten", path);

  CLI_TRY(cli_check(bt_read_cage(input, &job->file)));
  bool textured;
  CLI_TRY(cli_check(prepare_texture(input, path, &job->file, &textured)));
  const size_t bytes_per_face = textured ? BYTES_PER_TEXTURED_FACE : BYTES_PER_FACE;
  const batten_cage cage = bt_cage_of(&job->file);
  const batten_subdivision_options options = {.scheme = (batten_scheme)scheme,
                                              .levels = (int)levels,
                                              .limit = cli_value(arguments, &limit_option) != NULL,
                                              .normals = true,
                                              .smooth_corners =
                                                  cli_value(arguments, &corners_option) != NULL,
                                              .max_faces = bt_memory_limit() / bytes_per_face};
  const batten_face_varying uv = {job->file.uv.count / 2, job->file.uv_corners.items,
                                  (batten_linear)linear};
  if (batten_subdivision_create(&cage, &options, &job->shape) != BATTEN_OK ||
      (textured &&
       batten_subdivision_create_varying(&cage, &uv, &options, &job->texture) != BATTEN_OK))
    return refuse_cage(input, &job->file);
  CLI_TRY(cli_check(cli_refine_mesh(job->shape, job->file.points.items, job->texture,
                                    job->file.uv.items, &job->refined)));
  CLI_TRY(cli_check(
      batten_geometry_write(&(batten_geometry){.mesh = &job->refined.mesh,
                                               .quads = scheme == BATTEN_SCHEME_CATMULL_CLARK},
                            path)));
  if (job->shape->junctions > 0)
    cli_note("%s: vertices that are kept sharp, as they are not manifold or their faces are wound "
             "in opposite ways: %zu, the first being vertex %zu",
             input, job->shape->junctions, job->shape->first_junction);
  return job->file.unread ? cli_refuse("%s: not read: statements that are no part of a cage: %zu, "
                                       "the first at line %zu",
                                       input, job->file.unread, job->file.first_unread)
                          : CLI_DONE;
}

static cli_status run(const cli_arguments *arguments) {
  request job = {0};
  const cli_status status = subdivide(arguments, &job);
  cli_release_refined_mesh(&job.refined);
  batten_subdivision_destroy(job.shape);
  batten_subdivision_destroy(job.texture);
  bt_cage_release(&job.file);
  return status;
}

const cli_verb cli_subdivide = {
    .name = "subdivide",
    .synopsis = "CAGE.obj -o OUT [OPTION]...",
    .summary = "Refine a polygon cage by Catmull-Clark's or Loop's scheme",
    .details = "Tags such as 't crease 2/1/0 4 5 2.5' and 't corner 1/1/0 4 10' sharpen edges and\n"
               "vertices, which they count from 0. Texture coordinates go into OBJ, PLY and GLB.",
    .min_files = 1,
    .max_files = 1,
    .options = {&output_option, &levels_option, &scheme_option, &limit_option, &corners_option,
                &linear_option},
    .run = run};
