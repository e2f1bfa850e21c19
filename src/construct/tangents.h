/* Rules that give one coordinate a tangent at each site, from the chords near it. */
#ifndef BT_TANGENTS_H
#define BT_TANGENTS_H

#include <stdbool.h>
#include <stddef.h>

enum { BT_SLOPE_MARGIN = 2 }; /* how many chords a rule may look beyond an end */

typedef struct {
  size_t count;             /* 2 or more */
  const double *parameters; /* count + 1 */
  double *slopes;           /* count, with room for the margin on both sides */
  bool closed;
} bt_chords;

/* Writes count + 1 tangents. */
typedef void bt_tangent_rule(const bt_chords *chords, double *tangents);

bt_tangent_rule bt_bessel_tangents, bt_monotone_tangents, bt_akima_tangents,
    bt_modified_akima_tangents;

#endif
