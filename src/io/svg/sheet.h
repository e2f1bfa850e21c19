/* All the style sheets of a document, as one trie of selectors.
 *
 * A *step* is a compound selector, such as rect.cut, after the step that must match an ancestor.
 * Selectors that start alike share their steps, and equal ones share their declarations too. */
#ifndef BT_SVG_SHEET_H
#define BT_SVG_SHEET_H

#include "io/drawing/canvas.h"
#include "io/svg/document.h"

/* Those up to a class are in the order of how few elements they are likely to match. */
typedef enum {
  BT_CSS_ANY,
  BT_CSS_TYPE,
  BT_CSS_CLASS,
  BT_CSS_ID,
  BT_CSS_ATTRIBUTE,
  BT_CSS_ROOT,
  BT_CSS_FIRST_CHILD,
  BT_CSS_LAST_CHILD,
  BT_CSS_NEVER /* :hover and the like */
} bt_css_test_kind;

/* A simple selector. Its words are the document's. */
typedef struct {
  bt_css_test_kind kind;
  bool is_negated;
  uint32_t word;
  char comparison; /* of an attribute with `operand`: one of = ~ | ^ $ *, or zero for none */
  uint32_t operand;
} bt_css_test;

typedef struct {
  uint32_t first_test, test_count;
  bool needs_parent; /* the step before must match the parent, not just any ancestor */
  bool has_successors;
  uint32_t specificity; /* of the whole selector up to here */
  uint32_t next_in_bucket, first_declaration;
} bt_css_step;

/* Ranks order the cascade. Below these bits come the specificity, and then the rule's number. */
#define BT_CSS_IMPORTANT_RANK (UINT64_C(1) << 63)
#define BT_CSS_INLINE_RANK (UINT64_C(1) << 62)

typedef struct {
  uint32_t property, next;
  uint64_t rank;
  const char *value;
} bt_css_declaration;

/* Steps are found by the step before, and the most telling of their tests. */
typedef struct {
  uint32_t predecessor, kind, word;
} bt_css_bucket;

/* Lists end in BT_NONE. Step 0 stands before all selectors. */
typedef struct {
  BT_ARRAY(bt_css_step) steps;
  BT_ARRAY(bt_css_test) tests;
  BT_ARRAY(bt_css_declaration) declarations;
  bt_names buckets; /* the bytes of each bt_css_bucket */
  bt_indices bucket_heads;
  bt_names spellings; /* of the steps from 1, so that each is made once */
  bt_chars scratch;
  uint32_t rule_count;
} bt_css_sheet;

/* Cuts up the text of the style elements. Tells the canvas what it cannot follow. */
batten_status bt_css_sheet_read(bt_css_sheet *sheet, bt_svg_document *document, bt_canvas *canvas);
void bt_css_sheet_release(bt_css_sheet *sheet);

/* Gives the selector's last step, or BT_NONE if it has syntax that is not followed. */
batten_status bt_css_add_selector(bt_css_sheet *sheet, bt_names *words, const char *selector,
                                  uint32_t *step);

#endif
