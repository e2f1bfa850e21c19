/* The tree of an SVG file, in flat arrays. */
#ifndef BT_SVG_DOCUMENT_H
#define BT_SVG_DOCUMENT_H

#include "io/svg/words.h"
#include "io/text/names.h"
#include "io/text/text.h"

/* The declarations of a style attribute are listed among the attributes too. */
typedef enum { BT_SVG_ATTRIBUTE, BT_SVG_DECLARATION, BT_SVG_IMPORTANT } bt_svg_origin;

typedef struct {
  uint32_t name;  /* in the document's `words` */
  uint32_t value; /* where it starts in the document's `text` */
  bt_svg_origin origin;
} bt_svg_attribute;

/* Elements lie in the order of the file, from the root at 0. So one's first child follows it, and
 * its next sibling is at its `end`. */
typedef struct {
  uint32_t tag; /* in the document's `words` */
  uint32_t line_number;
  uint32_t parent, end;
  uint32_t first_attribute, attribute_count;
  uint32_t size;   /* of the values of its attributes, in bytes */
  bool is_foreign; /* of another namespace */
} bt_svg_element;

typedef struct {
  uint32_t element;
  uint32_t content; /* where it starts in the document's `text` */
} bt_svg_style_element;

/* A zeroed one is empty. */
typedef struct {
  BT_ARRAY(bt_svg_element) elements;
  BT_ARRAY(bt_svg_attribute) attributes;
  BT_ARRAY(bt_svg_style_element) style_elements;
  bt_chars text;
  bt_names words; /* starts with those of words.def */
  bt_names ids;
  bt_indices owners;        /* for each id, the first element that has it */
  size_t linked_sheet_line; /* of the first xml-stylesheet instruction, or 0 */
} bt_svg_document;

/* Release the document even if this fails. */
batten_status bt_svg_document_read(bt_svg_document *document, bt_text *text);
void bt_svg_document_release(bt_svg_document *document);

/* NULL if the element has no such attribute. */
static inline const char *bt_svg_value(const bt_svg_document *document,
                                       const bt_svg_element *element, uint32_t name) {
  for (uint32_t i = 0; i < element->attribute_count; i++) {
    const bt_svg_attribute *attribute = document->attributes.items + element->first_attribute + i;
    if (attribute->name == name && attribute->origin == BT_SVG_ATTRIBUTE)
      return document->text.items + attribute->value;
  }
  return NULL;
}

/* These give NULL if there is none. */
const bt_svg_element *bt_svg_find(const bt_svg_document *document, const char *id, size_t length);
const char *bt_svg_link(const bt_svg_document *document, const bt_svg_element *use);
const bt_svg_element *bt_svg_target(const bt_svg_document *document, const bt_svg_element *use);

/* Of a property's value that starts with url(#id). */
const bt_svg_element *bt_svg_url_target(const bt_svg_document *document, const char *value);

/* for (child = parent + 1; child < bt_svg_end(document, parent); child = bt_svg_end(...)) */
static inline const bt_svg_element *bt_svg_end(const bt_svg_document *document,
                                               const bt_svg_element *element) {
  return document->elements.items + element->end;
}

#endif
