/* Matches selectors on the way down the tree, so that no element looks at its ancestors.
 *
 * A step is *active* within an element that it matched. An element is tried only on the steps that
 * follow an active one and that name its type, its id or one of its classes, or none. */
#ifndef BT_SVG_MATCHER_H
#define BT_SVG_MATCHER_H

#include "io/svg/sheet.h"

typedef struct {
  uint32_t step, depth_before;
} bt_css_activation;

/* Where the walk stands. Each element has its own copy. */
typedef struct {
  uint32_t depth; /* of the element, from 1 */
  /* What a `use` draws is a tree of its own, and selectors do not see out of that. */
  uint32_t root_depth;
  size_t first_active, active_count, log_count;
} bt_css_position;

typedef struct {
  const bt_css_sheet *sheet;
  const bt_svg_document *document;
  bt_indices depths; /* by step: of the innermost open element that it matched, or 0 */
  bt_indices active; /* each step once for each tree */
  BT_ARRAY(bt_css_activation) log; /* to undo `depths` */
  bt_indices classes;              /* of the latest element */
  bt_indices matched;              /* the steps that it matched */
  uint64_t work;                   /* in tests and look-ups, so far */
} bt_css_matcher;

/* Fills `matched`. `position` is the parent's, or zeroed for the root, and becomes the element's.
 * Whatever was entered below that parent is left first. */
batten_status bt_css_enter(bt_css_matcher *matcher, const bt_svg_element *element, bool starts_tree,
                           bt_css_position *position);

void bt_css_matcher_release(bt_css_matcher *matcher);

#endif
