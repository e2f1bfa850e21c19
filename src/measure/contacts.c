/* Joins the contacts of single cells into whole ones, and chooses among their points. */
#include "measure/contacts.h"
#include "core/union_find.h"
#include "measure/hits.h"
#include <stdlib.h>

/* Relative to the size. Shapes that run side by side, just apart, cost its inverse square root. */
static const double MIN_TOLERANCE = 1e-12;
/* In tolerances along: the width of the band, and twice that for the shortest overlap. */
static const double SAME_PLACE = 2 * BT_CONTACT_BAND, MIN_OVERLAP = 4 * BT_CONTACT_BAND;
/* The length of a closed gap over that of its opening, beyond which it is no tangent. */
static const double ABRUPT = 16;

double bt_contacts_tolerance(bt_contact_search *search, double wanted, double size,
                             double magnitude) {
  const double rounding = bt_rounding(search->degree[0] + search->degree[1], magnitude);
  const double least = bt_max(bt_max(MIN_TOLERANCE * size, rounding), BT_SAFE_MIN);
  const double tolerance = bt_max(wanted > 0 ? wanted : BT_DEFAULT_HIT_TOLERANCE * size, least);
  /* The promise is a bound. Errors are an eighth of it, or less. */
  search->noise = rounding / 8 / tolerance;
  return tolerance;
}

bool bt_is_better_contact(const bt_contact_search *search, const bt_contact_point *a,
                          const bt_contact_point *b) {
  if (!(fabs(a->gap - b->gap) <= search->noise))
    return a->gap < b->gap;
  if (a->rank != b->rank)
    return a->rank > b->rank;
  return a->gap < b->gap;
}

void bt_contact_ends_add(const bt_contact_search *search, bt_contact_ends *ends,
                         const bt_contact_point *point) {
  for (int last = 0; last < 2 && point->gap <= 1; last++) {
    bt_contact_point *end = last ? &ends->last : &ends->first;
    const double beyond = last ? point->along - end->along : end->along - point->along;
    if (isinf(end->gap) || beyond > SAME_PLACE ||
        (beyond >= -SAME_PLACE && bt_is_better_contact(search, point, end)))
      *end = *point;
  }
}

bool bt_contact_is_overlap(const bt_contact *contact) {
  const bt_contact_ends *ends = &contact->ends;
  return ends->first.gap <= 1 && ends->last.along - ends->first.along > MIN_OVERLAP;
}

/* A tangent leaves the band slowly. Where the gap stays closed almost to the band's end, a shape
 * has turned back. */
static void extend_to_turns(bt_contact *contact) {
  const bt_contact_ends *closed = &contact->closed;
  bt_contact_ends *ends = &contact->ends;
  if (isinf(ends->first.gap))
    *ends = (bt_contact_ends){contact->best, contact->best};
  if (isinf(closed->first.gap))
    return;
  if (ends->first.along - closed->first.along >
      MIN_OVERLAP + ABRUPT * (closed->first.along - contact->along.low))
    ends->first = closed->first;
  if (closed->last.along - ends->last.along >
      MIN_OVERLAP + ABRUPT * (contact->along.high - closed->last.along))
    ends->last = closed->last;
}

static void absorb(const bt_contact_search *search, bt_contact *contact, const bt_contact *part) {
  bt_interval_add(&contact->along, part->along.high);
  bt_interval_add(&contact->v, part->v.low);
  bt_interval_add(&contact->v, part->v.high);
  if (bt_is_better_contact(search, &part->best, &contact->best))
    contact->best = part->best;
  bt_contact_ends_add(search, &contact->ends, &part->ends.first);
  bt_contact_ends_add(search, &contact->ends, &part->ends.last);
  bt_contact_ends_add(search, &contact->closed, &part->closed.first);
  bt_contact_ends_add(search, &contact->closed, &part->closed.last);
}

static int compare_points(const bt_contact_point *a, const bt_contact_point *b) {
  BT_ORDER_BY(a->along, b->along);
  BT_ORDER_BY(a->uv.at[0], b->uv.at[0]);
  BT_ORDER_BY(a->uv.at[1], b->uv.at[1]);
  return 0;
}

static int compare_bands(const void *first, const void *second) {
  const bt_contact *a = first;
  const bt_contact *b = second;
  BT_ORDER_BY(a->along.low, b->along.low);
  return compare_points(&a->best, &b->best);
}

static int compare_starts(const void *first, const void *second) {
  return compare_points(bt_contact_start(first), bt_contact_start(second));
}

batten_status bt_contacts_join(bt_contact_search *search) {
  if (search->contacts.count == 0)
    return BATTEN_OK;
  BT_SORT(search->contacts, compare_bands);
  bt_contact *contacts = search->contacts.items;
  const uint32_t count = (uint32_t)search->contacts.count;
  search->sets.count = 0;
  BT_TRY(bt_sets_grow(&search->sets, count));
  for (uint32_t i = 0; i < count; i++) {
    const double slack = 1 + bt_rounding(0, fabs(contacts[i].along.high));
    for (uint32_t j = i + 1;
         j < count && bt_intervals_touch(contacts[i].along, contacts[j].along, slack); j++)
      if (!search->v_tells_apart || bt_intervals_touch(contacts[i].v, contacts[j].v, 0))
        bt_sets_unite(&search->sets, i, j);
  }
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t root = bt_sets_find(&search->sets, i);
    if (root != i)
      absorb(search, contacts + root, contacts + i);
  }
  search->contacts.count = 0;
  for (uint32_t i = 0; i < count; i++) {
    if (bt_sets_find(&search->sets, i) == i && contacts[i].best.gap <= 1 + search->noise) {
      extend_to_turns(contacts + i);
      contacts[search->contacts.count++] = contacts[i];
    }
  }
  BT_SORT(search->contacts, compare_starts);
  return BATTEN_OK;
}

void bt_contacts_release(bt_contact_search *search) {
  BT_RELEASE(search->nets);
  BT_RELEASE(search->contacts);
  BT_RELEASE(search->sets);
}
