/* The places where a rational Bézier patch comes within the tolerance of the origin.
 *
 * A ray against a surface is such a patch: the surface as seen along the ray. So is a curve against
 * a curve: the difference of the two. The patch's value is the *gap*, in units of the tolerance.
 * One more coordinate tells how far *along* the ray, or the first curve, each point lies.
 *
 * contact_search.c cuts patches into cells, contact_cell.c finds the closest point of each cell
 * that is simple enough, and contacts.c joins the cells that touch. */
#ifndef BT_CONTACTS_H
#define BT_CONTACTS_H

#include "measure/patches.h"

/* A gap of 1 makes a hit, but cells are kept up to this one. So rounding at the limit of either
 * cannot break one contact into several. */
#define BT_CONTACT_BAND 2.0

/* All but the weight are multiplied by it. */
typedef struct {
  bt_vec3 gap;
  double along, weight;
} bt_gap_point;

typedef struct {
  bt_uv uv;
  double gap, along;
  int rank; /* higher on knots, and more so at the ends of the domain */
} bt_contact_point;

typedef struct {
  double low, high;
} bt_interval;

/* The first and last of some points. Their gap is infinite if there are none. */
typedef struct {
  bt_contact_point first, last;
} bt_contact_ends;

typedef struct {
  bt_interval along, v; /* that its band covers */
  bt_contact_point best;
  /* An overlap ends on a knot, or else where a shape turns back on itself. So these are the ends of
   * its points on knots and, once it is joined, its own. */
  bt_contact_ends ends;
  bt_contact_ends closed; /* of the points with next to no gap */
} bt_contact;

/* Zero it, then set the first group of fields for each query. */
typedef struct {
  size_t degree[2];
  bt_uv_box domain;
  double noise;       /* a smaller gap is rounding */
  bool v_tells_apart; /* contacts that are equally far along are one, unless this is set */

  bt_uv_box patch; /* the parameters of the one in hand */
  BT_ARRAY(bt_gap_point) nets;
  BT_ARRAY(bt_contact) contacts;
  bt_indices sets;
} bt_contact_search;

/* Sets *net to room for a patch's control points, with (i, j) at i * (degree[1] + 1) + j. */
batten_status bt_contacts_begin_patch(bt_contact_search *search, bt_uv_box patch,
                                      bt_gap_point **net);

/* Adds the contacts of that patch. */
batten_status bt_contacts_search_patch(bt_contact_search *search);

/* Joins the contacts that touch, drops those with a gap above 1, and sorts the rest by `along`. */
batten_status bt_contacts_join(bt_contact_search *search);

void bt_contacts_release(bt_contact_search *search);

/* The tolerance in force for shapes of this size and magnitude. Sets the search's noise to suit. */
double bt_contacts_tolerance(bt_contact_search *search, double wanted, double size,
                             double magnitude);

bool bt_contact_is_overlap(const bt_contact *contact);

/* Where it is reported to start. */
BT_INLINE const bt_contact_point *bt_contact_start(const bt_contact *contact) {
  return bt_contact_is_overlap(contact) ? &contact->ends.first : &contact->best;
}

bool bt_is_better_contact(const bt_contact_search *search, const bt_contact_point *a,
                          const bt_contact_point *b);

/* Takes a point with a gap up to 1 as the first or last, if it is. */
void bt_contact_ends_add(const bt_contact_search *search, bt_contact_ends *ends,
                         const bt_contact_point *point);

BT_INLINE bt_vec3 bt_any_unit_normal(bt_vec3 unit) {
  return bt_normalize(fabs(unit.z) < 0.5 ? (bt_vec3){-unit.y, unit.x, 0}
                                         : (bt_vec3){0, -unit.z, unit.y});
}

BT_INLINE bool bt_intervals_touch(bt_interval a, bt_interval b, double slack) {
  return a.low <= b.high + slack && b.low <= a.high + slack;
}

BT_INLINE void bt_interval_add(bt_interval *interval, double value) {
  *interval = (bt_interval){bt_min(value, interval->low), bt_max(value, interval->high)};
}

#endif
