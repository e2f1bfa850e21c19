/* geomdl strings a loop's curves together as they come, and does not close it. So Batten writes
 * them head to tail, and marks what it changed for that, which it undoes as it reads. */
#ifndef BT_JSON_HEAD_TO_TAIL_H
#define BT_JSON_HEAD_TO_TAIL_H

#include "core/array.h"
#include <batten/curve.h>

#define BT_TURNED_KEY "turned"         /* of a trim that ran the other way */
#define BT_CLOSES_GAP_KEY "closes_gap" /* of a line from the loop's end to its start */

/* Makes a curve run the other way, over the negated knots, so that twice restores it to the bit.
 * Its arrays are then in `values`, which is empty. */
batten_status bt_turn_curve(batten_curve_desc *curve, bt_doubles *values);

#endif
