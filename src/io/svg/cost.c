/* Visits each element once, so that cycles and explosions are found before anything is copied. */
#include "io/svg/released.h"
#include "io/svg/walk.h"

#define OPEN SIZE_MAX /* in place of a cost that is being found: meeting it again is a cycle */

/* Too low, if anything. What the walk then finds is charged as it goes. */
static size_t own_cost(const bt_svg_element *element) {
  return (bt_svg_is_shape(element->tag) ? BT_CURVE_COST + 2 : 1) +
         element->size / BT_SVG_BYTES_PER_COST;
}

static batten_status find_cost(bt_svg_walk *walk, size_t *costs, const bt_svg_element *element,
                               int depth) {
  const bt_svg_document *document = walk->document;
  const bt_svg_element *root = document->elements.items;
  size_t *cost = costs + (element - root);
  if (*cost == OPEN)
    return bt_canvas_report_cycle(
        &walk->canvas,
        (bt_label){bt_svg_value(document, element, BT_SVG_ID), element->line_number});
  if (*cost)
    return BATTEN_OK;
  BT_TRY(bt_canvas_check_depth(&walk->canvas, depth, element->line_number));
  *cost = OPEN;
  size_t sum = own_cost(element);
  const bt_svg_element *target =
      element->tag == BT_SVG_USE ? bt_svg_target(document, element) : NULL;
  if (target) {
    BT_TRY(find_cost(walk, costs, target, depth + 1));
    sum = bt_size_add(sum, costs[target - root]);
  }
  for (const bt_svg_element *child = element + 1; child < bt_svg_end(document, element);
       child = bt_svg_end(document, child)) {
    /* What an attribute hides seldom shows, and is left to the walk. */
    const bool is_followed = bt_svg_release_drew(document, child, false);
    if (is_followed)
      BT_TRY(find_cost(walk, costs, child, depth + 1));
    sum = bt_size_add(sum, is_followed ? costs[child - root] : 1);
  }
  *cost = sum;
  return bt_canvas_check_cost(&walk->canvas, sum, walk->own_cost, element->line_number);
}

batten_status bt_svg_check_cost(bt_svg_walk *walk) {
  const bt_svg_element *elements = walk->document->elements.items;
  const size_t count = walk->document->elements.count;
  for (size_t i = 0; i < count; i++)
    walk->own_cost += own_cost(elements + i);
  size_t *costs = bt_allocate(count, sizeof *costs);
  if (!costs)
    return BATTEN_NO_MEMORY;
  memset(costs, 0, count * sizeof *costs);
  const batten_status status = find_cost(walk, costs, elements, 0);
  bt_release(costs);
  return status;
}

batten_status bt_svg_charge(bt_svg_walk *walk, const bt_svg_node *node, size_t cost) {
  walk->copied_cost += cost;
  return bt_canvas_check_cost(&walk->canvas, walk->copied_cost, walk->own_cost,
                              node->source.element->line_number);
}
