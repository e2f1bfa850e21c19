/* Polygon cages from OBJ, with the crease and corner tags that OpenSubdiv adds to the format. */
#ifndef BT_IO_OBJ_CAGE_H
#define BT_IO_OBJ_CAGE_H

#include "io/text/text.h"
#include <batten/subdivision.h>

/* Vertex 0 is a spare, so that the others have the numbers that faces give them in the file. */
typedef struct {
  bt_doubles points; /* three for each vertex */
  bt_indices face_sizes, corners;
  BT_ARRAY(batten_crease) creases;
  bt_sizes face_lines, crease_lines; /* where each stands in the file */
  size_t unread, first_unread;       /* statements, and a line */

  bt_doubles uv;          /* two for each vt statement */
  bt_indices uv_corners;  /* beside `corners`, from 0; BT_NONE where a face gives none */
  bt_chars texture_error; /* the first, with its line. The faces are good without a texture. */
} bt_cage_file;

/* Release the file even if this fails. */
batten_status bt_read_cage(const char *path, bt_cage_file *file);
void bt_cage_release(bt_cage_file *file);

batten_cage bt_cage_of(const bt_cage_file *file);

/* Makes uv_corners fit to subdivide. Equal coordinates get one index, since many programs write
 * each corner's anew. Corners with none get (0, 0), and *bare counts them. */
batten_status bt_cage_merge_uv(bt_cage_file *file, size_t *bare);

#endif
