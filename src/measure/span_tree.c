#include "measure/span_tree.h"

typedef struct {
  const bt_indices *spans;
  bt_add_patch_fn *add_patch;
  void *context;
  bt_span_node *nodes;
  size_t next_patch;
} tree_builder;

batten_status bt_list_spans(const batten_surface_desc *desc, bt_indices *spans) {
  for (int direction = 0; direction < 2; direction++) {
    const batten_axis *axis = direction ? &desc->v : &desc->u;
    for (uint32_t i = (uint32_t)axis->degree; i < axis->count; i++)
      if (axis->knots[i] < axis->knots[i + 1])
        BT_TRY(BT_PUSH(spans[direction], i));
  }
  return BATTEN_OK;
}

/* Halves a rectangle of spans. Returns how many patches lie under the node. */
static size_t add_node(tree_builder *builder, size_t node, const size_t *low, const size_t *high) {
  bt_span_node *nodes = builder->nodes;
  const int direction = high[1] - low[1] > high[0] - low[0];
  if (high[direction] - low[direction] == 1) {
    const size_t patch = builder->next_patch++;
    nodes[node] = (bt_span_node){.patch = patch};
    nodes[node].box = builder->add_patch(builder->context, patch, builder->spans[0].items[low[0]],
                                         builder->spans[1].items[low[1]]);
    return 1;
  }
  size_t lower_high[] = {high[0], high[1]};
  size_t upper_low[] = {low[0], low[1]};
  const size_t middle = (low[direction] + high[direction]) / 2;
  upper_low[direction] = middle;
  lower_high[direction] = middle;
  const size_t lower = add_node(builder, node + 1, low, lower_high);
  const size_t upper = add_node(builder, node + 2 * lower, upper_low, high);
  nodes[node] = (bt_span_node){.box = nodes[node + 1].box, .upper = node + 2 * lower};
  bt_box_add_point(&nodes[node].box, nodes[node + 2 * lower].box.low);
  bt_box_add_point(&nodes[node].box, nodes[node + 2 * lower].box.high);
  return lower + upper;
}

void bt_span_tree_build(const bt_indices *spans, bt_add_patch_fn *add_patch, void *context,
                        bt_span_node *nodes) {
  tree_builder builder = {spans, add_patch, context, nodes, 0};
  add_node(&builder, 0, (const size_t[]){0, 0}, (const size_t[]){spans[0].count, spans[1].count});
}
