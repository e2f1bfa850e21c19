/* Which way each trim of a loop runs, for formats that want them head to tail. */
#ifndef BT_TRIMS_DIRECTION_H
#define BT_TRIMS_DIRECTION_H

#include "core/array.h"
#include "core/vec3.h"
#include <batten/mesh.h>

typedef struct {
  BT_ARRAY(bool) backward; /* for each trim */
  bt_vec3 start, end;      /* in (u, v) */
  bool is_open;            /* these differ by more than rounding */
} bt_loop_course;

/* The first trim runs towards the second, and the rest follow on. `course` is zeroed; release its
 * array even if this fails. */
batten_status bt_find_loop_course(const batten_loop *loop, const batten_surface *surface,
                                  bt_loop_course *course);

#endif
