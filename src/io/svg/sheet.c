/* Rules and at-rules. The medium is a screen in light colours. */
#include "io/svg/sheet.h"
#include "io/svg/css.h"
#include "io/svg/scanner.h"

typedef struct {
  bt_css_sheet *sheet;
  bt_svg_document *document;
  bt_canvas *canvas;
  size_t line_number; /* of the style element */
} reader;

static batten_status report(const reader *css, const char *what) {
  return bt_canvas_omit(css->canvas, what, css->line_number);
}

/* Ends the text at `end`, and returns what follows. */
static char *cut(char *end) {
  if (!*end)
    return end;
  *end = '\0';
  return end + 1;
}

/* A step keeps only the winner for each property. */
static batten_status declare(bt_css_sheet *sheet, bt_css_step *step, bt_css_declaration given) {
  for (uint32_t i = step->first_declaration; i != BT_NONE; i = sheet->declarations.items[i].next) {
    bt_css_declaration *earlier = sheet->declarations.items + i;
    if (earlier->property != given.property)
      continue;
    given.next = earlier->next;
    if (given.rank > earlier->rank)
      *earlier = given;
    return BATTEN_OK;
  }
  given.next = step->first_declaration;
  step->first_declaration = (uint32_t)sheet->declarations.count;
  return BT_PUSH(sheet->declarations, given);
}

static batten_status attach_block(bt_css_sheet *sheet, bt_css_step *step,
                                  const bt_css_block *block) {
  const uint64_t rank = (uint64_t)step->specificity << 32 | sheet->rule_count;
  for (uint32_t i = 0; i < BT_SVG_PROPERTY_COUNT; i++) {
    const uint64_t importance = block->is_important[i] ? BT_CSS_IMPORTANT_RANK : 0;
    if (block->values[i])
      BT_TRY(declare(sheet, step,
                     (bt_css_declaration){i, BT_NONE, importance | rank, block->values[i]}));
  }
  return BATTEN_OK;
}

static batten_status read_rule(const reader *css, char *selectors, char *declarations) {
  bt_css_sheet *sheet = css->sheet;
  bt_css_block block;
  bt_css_read_block(&css->document->words, declarations, BT_SVG_IN_SHEET, &block);
  if (block.has_nested_rules)
    BT_TRY(report(css, "nested style rules"));
  sheet->rule_count++;
  while (block.sets_any && *selectors) {
    const char *selector = selectors;
    selectors = cut(bt_css_find(selectors, ","));
    uint32_t step;
    BT_TRY(bt_css_add_selector(sheet, &css->document->words, selector, &step));
    BT_TRY(step == BT_NONE ? report(css, "style rules with selectors of other kinds")
                           : attach_block(sheet, sheet->steps.items + step, &block));
  }
  return BATTEN_OK;
}

typedef enum { NO, YES, UNKNOWN } answer;

static answer take_query(bt_svg_scanner *scanner) {
  bt_svg_take_word(scanner, "only");
  if (bt_svg_take_word(scanner, "print"))
    return NO;
  if (bt_svg_take_word(scanner, "screen") || bt_svg_take_word(scanner, "all"))
    return YES;
  if (!bt_svg_take(scanner, '(') || !bt_svg_take_word(scanner, "prefers-color-scheme") ||
      !bt_svg_take(scanner, ':'))
    return UNKNOWN;
  const bool is_light = bt_svg_take_word(scanner, "light");
  bt_svg_take_word(scanner, "dark");
  return !bt_svg_take(scanner, ')') ? UNKNOWN : is_light ? YES : NO;
}

/* `queries` may be NULL. Those that depend on the window are reported, and taken to fail. */
static batten_status check_media(const reader *css, const char *queries, bool *applies) {
  bt_svg_scanner scanner = bt_svg_scan("", queries);
  bool is_known = true;
  *applies = !bt_svg_peek(&scanner);
  do {
    const answer found = take_query(&scanner);
    const bool is_whole = !bt_svg_peek(&scanner) || *scanner.at == ',';
    *applies |= found == YES && is_whole;
    is_known &= found == NO;
    scanner.at += strcspn(scanner.at, ",");
  } while (bt_svg_take(&scanner, ','));
  return *applies || is_known ? BATTEN_OK : report(css, "style rules under other conditions");
}

/* Says whether the rules within its braces apply. */
static batten_status read_at_rule(const reader *css, bt_svg_scanner *prelude, bool *applies) {
  static const char *const harmless[] = {"font-face", "keyframes", "-webkit-keyframes",
                                         "page",      "charset",   "namespace"};
  *applies = false;
  if (bt_svg_take_word(prelude, "media"))
    return check_media(css, prelude->at, applies);
  if (bt_svg_take_word(prelude, "import"))
    return report(css, "style sheets in other files");
  for (size_t i = 0; i < sizeof harmless / sizeof *harmless; i++)
    if (bt_svg_take_word(prelude, harmless[i]))
      return BATTEN_OK;
  return report(css, "style rules under other conditions");
}

/* Past blanks, the brace that ends an at-rule, and the marks that hid a sheet from old browsers. */
static char *skip_to_rule(char *text) {
  for (;;) {
    if (bt_svg_is_space(*text) || *text == '}')
      text++;
    else if (strncmp(text, "<!--", strlen("<!--")) == 0)
      text += strlen("<!--");
    else if (strncmp(text, "-->", strlen("-->")) == 0)
      text += strlen("-->");
    else
      return text;
  }
}

static batten_status read_rules(const reader *css, char *text) {
  bt_css_blank_comments(text);
  for (text = skip_to_rule(text); *text; text = skip_to_rule(text)) {
    char *prelude = text;
    char *end = bt_css_find(text, *prelude == '@' ? "{;" : "{");
    const bool has_block = *end == '{';
    char *block = cut(end);
    bool is_entered = false;
    if (*prelude == '@') {
      bt_svg_scanner scanner = bt_svg_scan("", prelude + 1);
      BT_TRY(read_at_rule(css, &scanner, &is_entered));
    }
    text = has_block && !is_entered ? cut(bt_css_find(block, "}")) : block;
    if (*prelude != '@' && has_block)
      BT_TRY(read_rule(css, prelude, block));
  }
  return BATTEN_OK;
}

batten_status bt_css_sheet_read(bt_css_sheet *sheet, bt_svg_document *document, bt_canvas *canvas) {
  BT_TRY(BT_PUSH(sheet->steps, (bt_css_step){.first_declaration = BT_NONE}));
  if (document->linked_sheet_line)
    BT_TRY(bt_canvas_omit(canvas, "style sheets in other files", document->linked_sheet_line));
  for (size_t i = 0; i < document->style_elements.count; i++) {
    const bt_svg_style_element style = document->style_elements.items[i];
    const bt_svg_element *element = document->elements.items + style.element;
    const reader css = {sheet, document, canvas, element->line_number};
    const char *type = bt_svg_value(document, element, BT_SVG_TYPE);
    bool applies;
    BT_TRY(check_media(&css, bt_svg_value(document, element, BT_SVG_MEDIA), &applies));
    if (applies && (!type || !*type || bt_svg_is_word(type, "text/css")))
      BT_TRY(read_rules(&css, document->text.items + style.content));
  }
  return BATTEN_OK;
}

void bt_css_sheet_release(bt_css_sheet *sheet) {
  BT_RELEASE(sheet->steps);
  BT_RELEASE(sheet->tests);
  BT_RELEASE(sheet->declarations);
  BT_RELEASE(sheet->bucket_heads);
  BT_RELEASE(sheet->scratch);
  bt_names_release(&sheet->buckets);
  bt_names_release(&sheet->spellings);
}
