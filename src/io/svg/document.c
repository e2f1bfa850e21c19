#include "io/svg/document.h"
#include "io/svg/css.h"
#include "io/svg/scanner.h"
#include <expat.h>
#include <limits.h>

#define SVG_PREFIX "http://www.w3.org/2000/svg "

/* Entities may make the tree this large, in bytes. A file of bare <g/> takes 8 times its size. */
enum { EXPANSION_ALLOWANCE = 8 << 20, MAX_EXPANSION = 16 };

typedef struct {
  XML_Parser parser;
  batten_status status;
  const bt_text *source;
  bt_svg_document *document;
  size_t max_size;
  uint32_t open;    /* the innermost element */
  bt_chars style;   /* a copy of a style attribute, to be cut up */
  bt_chars content; /* of the style element that is open */
} builder;

static batten_status fail(const builder *tree, batten_status status) {
  return bt_text_locate_error(tree->source, XML_GetCurrentLineNumber(tree->parser), status);
}

static batten_status check_size(const builder *tree, size_t more) {
  const bt_svg_document *document = tree->document;
  const size_t size = document->elements.count * sizeof(bt_svg_element) +
                      document->attributes.count * sizeof(bt_svg_attribute) + document->text.count +
                      tree->content.count + more;
  if (size <= tree->max_size)
    return BATTEN_OK;
  return fail(tree, bt_unsupported("amplification by entities is past the limit of %d times the "
                                   "file's size, or 4 GiB",
                                   MAX_EXPANSION));
}

static batten_status keep_text(builder *tree, const char *text, uint32_t *start) {
  bt_chars *all = &tree->document->text;
  const size_t size = strlen(text) + 1;
  BT_TRY(check_size(tree, size));
  *start = (uint32_t)all->count;
  return BT_APPEND(*all, text, size);
}

static batten_status add_attribute(builder *tree, uint32_t name, const char *value,
                                   bt_svg_origin origin) {
  bt_svg_attribute attribute = {.name = name, .origin = origin};
  BT_TRY(keep_text(tree, value, &attribute.value));
  return BT_PUSH(tree->document->attributes, attribute);
}

static batten_status add_declarations(builder *tree, const char *style) {
  tree->style.count = 0;
  BT_TRY(bt_append_text(&tree->style, style));
  bt_css_blank_comments(tree->style.items);
  bt_css_block block;
  bt_css_read_block(&tree->document->words, tree->style.items, BT_SVG_IN_STYLE_ATTRIBUTE, &block);
  for (uint32_t i = 0; i < BT_SVG_PROPERTY_COUNT; i++)
    if (block.values[i])
      BT_TRY(add_attribute(tree, i, block.values[i],
                           block.is_important[i] ? BT_SVG_IMPORTANT : BT_SVG_DECLARATION));
  return BATTEN_OK;
}

static batten_status add_id(bt_svg_document *document, const char *id) {
  uint32_t number;
  BT_TRY(bt_names_add(&document->ids, id, strlen(id), &number));
  if (number < document->owners.count)
    return BATTEN_OK;
  return BT_PUSH(document->owners, (uint32_t)document->elements.count);
}

static batten_status open_element(builder *tree, const char *tag, const char **attributes) {
  bt_svg_document *document = tree->document;
  const char *name = tag + (strncmp(tag, SVG_PREFIX, strlen(SVG_PREFIX)) ? 0 : strlen(SVG_PREFIX));
  bt_svg_element element = {.line_number = (uint32_t)XML_GetCurrentLineNumber(tree->parser),
                            .parent = tree->open,
                            .first_attribute = (uint32_t)document->attributes.count,
                            .is_foreign = strchr(name, ' ') != NULL};
  BT_TRY(bt_names_add(&document->words, name, strlen(name), &element.tag));
  if (document->elements.count == 0 && element.tag != BT_SVG_SVG)
    return bt_invalid("%s: the root element is \"%.80s\", not svg", tree->source->name, tag);
  const size_t size_before = document->text.count;
  for (; *attributes; attributes += 2) {
    uint32_t word;
    BT_TRY(bt_names_add(&document->words, attributes[0], strlen(attributes[0]), &word));
    BT_TRY(add_attribute(tree, word, attributes[1], BT_SVG_ATTRIBUTE));
    if (word == BT_SVG_ID)
      BT_TRY(add_id(document, attributes[1]));
    if (word == BT_SVG_STYLE)
      BT_TRY(add_declarations(tree, attributes[1]));
  }
  element.attribute_count = (uint32_t)document->attributes.count - element.first_attribute;
  element.size = (uint32_t)(document->text.count - size_before);
  tree->open = (uint32_t)document->elements.count;
  BT_TRY(check_size(tree, sizeof element));
  return BT_PUSH(document->elements, element);
}

static batten_status close_element(builder *tree) {
  bt_svg_document *document = tree->document;
  bt_svg_element *element = document->elements.items + tree->open;
  bt_svg_style_element sheet = {.element = tree->open};
  element->end = (uint32_t)document->elements.count;
  tree->open = element->parent;
  if (element->tag != BT_SVG_STYLE)
    return BATTEN_OK;
  BT_TRY(bt_append_text(&tree->content, ""));
  tree->content.count = 0;
  BT_TRY(keep_text(tree, tree->content.items, &sheet.content));
  return BT_PUSH(document->style_elements, sheet);
}

static batten_status add_content(builder *tree, const char *text, size_t size) {
  if (tree->document->elements.items[tree->open].tag != BT_SVG_STYLE)
    return BATTEN_OK;
  BT_TRY(check_size(tree, size));
  return BT_APPEND(tree->content, text, size);
}

static void stop_on_failure(builder *tree, batten_status status) {
  tree->status = status;
  if (status != BATTEN_OK)
    XML_StopParser(tree->parser, XML_FALSE);
}

/* Expat may go on calling for a moment after it was stopped. */
static void XMLCALL on_start(void *context, const char *tag, const char **attributes) {
  builder *tree = context;
  if (tree->status == BATTEN_OK)
    stop_on_failure(tree, open_element(tree, tag, attributes));
}

static void XMLCALL on_end(void *context, const char *tag) {
  (void)tag;
  builder *tree = context;
  if (tree->status == BATTEN_OK)
    stop_on_failure(tree, close_element(tree));
}

static void XMLCALL on_text(void *context, const char *text, int size) {
  builder *tree = context;
  if (tree->status == BATTEN_OK)
    stop_on_failure(tree, add_content(tree, text, (size_t)size));
}

static void XMLCALL on_instruction(void *context, const char *target, const char *data) {
  (void)data;
  const builder *tree = context;
  if (strcmp(target, "xml-stylesheet") == 0 && !tree->document->linked_sheet_line)
    tree->document->linked_sheet_line = XML_GetCurrentLineNumber(tree->parser);
}

/* Passes on the encoding that an XML declaration names, before any line is decoded. */
static void declare_encoding(bt_text *text) {
  enum { MAX_DECLARATION = 120, MAX_NAME = 32 };
  char start[MAX_DECLARATION + 1] = "";
  memcpy(start, text->buffer, bt_min_size(text->filled, MAX_DECLARATION));
  start[strcspn(start, ">")] = '\0';
  const char *field = strncmp(start, "<?xml", strlen("<?xml")) ? NULL : strstr(start, "encoding");
  char name[MAX_NAME];
  if (!field || sscanf(field, "encoding = %*[\"']%31[-_0-9A-Za-z]", name) != 1)
    return;
  /* Browsers read Latin-1 as its superset. A file that is truly in a UTF shows that by itself. */
  if (bt_svg_is_word(name, "iso-8859-1"))
    bt_text_declare_code_page(text, "CP1252");
  else if (!strchr("Uu", *name))
    bt_text_declare_code_page(text, name);
}

static batten_status add_known_words(bt_names *words) {
  static const char *const known[] = {
#define WORD(name, text) text,
#include "io/svg/words.def"
#undef WORD
  };
  uint32_t number;
  for (size_t i = 0; i < BT_SVG_WORD_COUNT; i++)
    BT_TRY(bt_names_add(words, known[i], strlen(known[i]), &number));
  return BATTEN_OK;
}

static batten_status parse(builder *tree, bt_text *text, bt_chars *whole) {
  declare_encoding(text);
  BT_TRY(bt_text_read_all(text, whole));
  if (whole->count > INT_MAX)
    return bt_unsupported("%s: SVG files of more than 2 GB are not read", text->name);
  tree->max_size = bt_min_size(
      bt_size_add(EXPANSION_ALLOWANCE, bt_size_mul(MAX_EXPANSION, whole->count)), UINT32_MAX);
  BT_TRY(add_known_words(&tree->document->words));
  tree->parser = XML_ParserCreateNS("UTF-8", ' '); /* it is recoded, whatever it declares */
  if (tree->parser) {
    XML_SetUserData(tree->parser, tree);
    XML_SetElementHandler(tree->parser, on_start, on_end);
    XML_SetCharacterDataHandler(tree->parser, on_text);
    XML_SetProcessingInstructionHandler(tree->parser, on_instruction);
    if (XML_Parse(tree->parser, whole->items, (int)whole->count, XML_TRUE) == XML_STATUS_OK)
      return BATTEN_OK;
    BT_TRY(tree->status);
  }
  if (!tree->parser || XML_GetErrorCode(tree->parser) == XML_ERROR_NO_MEMORY)
    return batten_set_error(BATTEN_NO_MEMORY, "%s: out of memory", text->name);
  return fail(tree,
              bt_invalid("not valid XML: %s", XML_ErrorString(XML_GetErrorCode(tree->parser))));
}

batten_status bt_svg_document_read(bt_svg_document *document, bt_text *text) {
  builder tree = {.source = text, .document = document};
  bt_chars whole = {0};
  const batten_status status = parse(&tree, text, &whole);
  XML_ParserFree(tree.parser);
  BT_RELEASE(whole);
  BT_RELEASE(tree.style);
  BT_RELEASE(tree.content);
  return status;
}

void bt_svg_document_release(bt_svg_document *document) {
  BT_RELEASE(document->elements);
  BT_RELEASE(document->attributes);
  BT_RELEASE(document->style_elements);
  BT_RELEASE(document->text);
  BT_RELEASE(document->owners);
  bt_names_release(&document->words);
  bt_names_release(&document->ids);
}

const bt_svg_element *bt_svg_find(const bt_svg_document *document, const char *id, size_t length) {
  const uint32_t number = bt_names_find(&document->ids, id, length);
  return number == BT_NONE ? NULL : document->elements.items + document->owners.items[number];
}

const char *bt_svg_link(const bt_svg_document *document, const bt_svg_element *use) {
  const char *link = bt_svg_value(document, use, BT_SVG_HREF);
  return link ? link : bt_svg_value(document, use, BT_SVG_XLINK_HREF);
}

const bt_svg_element *bt_svg_target(const bt_svg_document *document, const bt_svg_element *use) {
  const char *link = bt_svg_link(document, use);
  return link && *link == '#' ? bt_svg_find(document, link + 1, strlen(link + 1)) : NULL;
}

const bt_svg_element *bt_svg_url_target(const bt_svg_document *document, const char *value) {
  bt_svg_scanner scanner = bt_svg_scan("", value);
  if (!bt_svg_take_word(&scanner, "url("))
    return NULL;
  if (!bt_svg_take(&scanner, '"'))
    bt_svg_take(&scanner, '\'');
  if (!bt_svg_take(&scanner, '#'))
    return NULL;
  return bt_svg_find(document, scanner.at, strcspn(scanner.at, "\"') \t\n"));
}
