/* From the text of a selector to steps in the sheet's trie. Within this file, BATTEN_UNSUPPORTED
 * stands for syntax that is not followed, and has no message. */
#include "io/svg/scanner.h"
#include "io/svg/sheet.h"
#include "io/text/unicode.h"
#include "io/text/words.h"

/* Specificity has three counts in fields of this width: ids, classes and the like, and types. */
enum { FIELD_BITS = 10, FIELD_MAX = (1 << FIELD_BITS) - 1 };

enum { MAX_ESCAPE_DIGITS = 6 };

typedef struct {
  bt_css_sheet *sheet;
  bt_names *words;
  const char *at;
} parser;

static bool take(parser *css, char c) {
  const bool found = *css->at == c;
  css->at += found;
  return found;
}

static void skip_space(parser *css) {
  while (bt_svg_is_space(*css->at))
    css->at++;
}

static batten_status take_character(parser *css) {
  bt_chars *text = &css->sheet->scratch;
  const bool is_escaped = css->at[1] && take(css, '\\');
  if (!is_escaped || bt_hex_digit(*css->at) < 0) {
    css->at++;
    return BT_PUSH(*text, css->at[-1]);
  }
  int64_t code = 0;
  for (int i = 0; i < MAX_ESCAPE_DIGITS && bt_hex_digit(*css->at) >= 0; i++, css->at++)
    code = 16 * code + bt_hex_digit(*css->at);
  css->at += bt_svg_is_space(*css->at);
  return bt_append_utf8(text, code ? code : BT_REPLACEMENT_CHARACTER);
}

/* An identifier, or a string if `quote` is not zero. */
static batten_status take_word(parser *css, char quote, uint32_t *word) {
  bt_chars *text = &css->sheet->scratch;
  text->count = 0;
  if (!quote && *css->at >= '0' && *css->at <= '9')
    return BATTEN_UNSUPPORTED;
  while (quote ? *css->at && *css->at != quote
               : bt_svg_is_name_character(*css->at) || *css->at == '\\')
    BT_TRY(take_character(css));
  if (quote ? !take(css, quote) : text->count == 0)
    return BATTEN_UNSUPPORTED;
  BT_TRY(bt_append_text(text, ""));
  return bt_names_add(css->words, text->items, text->count, word);
}

static batten_status take_attribute_test(parser *css, bt_css_test *test) {
  test->kind = BT_CSS_ATTRIBUTE;
  skip_space(css);
  BT_TRY(take_word(css, 0, &test->word));
  skip_space(css);
  if (*css->at && strchr("=~|^$*", *css->at)) {
    test->comparison = *css->at;
    css->at += test->comparison != '=';
    if (!take(css, '='))
      return BATTEN_UNSUPPORTED;
    skip_space(css);
    const char quote = *css->at;
    const bool is_string = take(css, '"') || take(css, '\'');
    BT_TRY(take_word(css, (char)(is_string ? quote : 0), &test->operand));
    skip_space(css);
  }
  return take(css, ']') ? BATTEN_OK : BATTEN_UNSUPPORTED;
}

static bool take_keyword(parser *css, const char *lower_case) {
  bt_svg_scanner scanner = bt_svg_scan("", css->at);
  const bool found = !bt_svg_is_space(*css->at) && bt_svg_take_word(&scanner, lower_case);
  css->at = found ? scanner.at : css->at;
  return found;
}

static batten_status take_pseudo_class(parser *css, bt_css_test *test) {
  static const struct {
    const char *name;
    bt_css_test_kind kind;
  } classes[] = {{"root", BT_CSS_ROOT},
                 {"first-child", BT_CSS_FIRST_CHILD},
                 {"last-child", BT_CSS_LAST_CHILD},
                 {"hover", BT_CSS_NEVER},
                 {"focus", BT_CSS_NEVER},
                 {"active", BT_CSS_NEVER},
                 {"target", BT_CSS_NEVER},
                 {"visited", BT_CSS_NEVER}};
  for (size_t i = 0; i < sizeof classes / sizeof *classes; i++) {
    test->kind = classes[i].kind;
    if (take_keyword(css, classes[i].name))
      return BATTEN_OK;
  }
  return BATTEN_UNSUPPORTED;
}

static batten_status take_test(parser *css, bt_css_test *test) {
  if (take(css, '*'))
    return BATTEN_OK;
  if (take(css, '['))
    return take_attribute_test(css, test);
  if (!take(css, ':')) {
    test->kind = take(css, '.') ? BT_CSS_CLASS : take(css, '#') ? BT_CSS_ID : BT_CSS_TYPE;
    return take_word(css, 0, &test->word);
  }
  if (test->is_negated || !take_keyword(css, "not("))
    return take_pseudo_class(css, test);
  test->is_negated = true;
  skip_space(css);
  BT_TRY(take_test(css, test));
  skip_space(css);
  return take(css, ')') ? BATTEN_OK : BATTEN_UNSUPPORTED;
}

static uint32_t add_specificity(uint32_t specificity, bt_css_test_kind kind) {
  const int shift = FIELD_BITS * (kind == BT_CSS_TYPE ? 0 : kind == BT_CSS_ID ? 2 : 1);
  const bool counts = kind != BT_CSS_ANY && (specificity >> shift & FIELD_MAX) < FIELD_MAX;
  return specificity + ((uint32_t)counts << shift);
}

static batten_status add_step(bt_css_sheet *sheet, bt_css_step step, bt_css_bucket bucket) {
  uint32_t number;
  BT_TRY(bt_names_add(&sheet->buckets, (const char *)&bucket, sizeof bucket, &number));
  if (number == sheet->bucket_heads.count)
    BT_TRY(BT_PUSH(sheet->bucket_heads, BT_NONE));
  step.next_in_bucket = sheet->bucket_heads.items[number];
  sheet->bucket_heads.items[number] = (uint32_t)sheet->steps.count;
  sheet->steps.items[bucket.predecessor].has_successors = true;
  return BT_PUSH(sheet->steps, step);
}

/* Moves *last on by one compound selector, with the combinator before it. */
static batten_status take_step(parser *css, uint32_t *last) {
  bt_css_sheet *sheet = css->sheet;
  const char *start = css->at;
  bt_css_step step = {.first_test = (uint32_t)sheet->tests.count,
                      .needs_parent = *last != 0 && take(css, '>'),
                      .specificity = sheet->steps.items[*last].specificity,
                      .first_declaration = BT_NONE};
  bt_css_bucket bucket = {.predecessor = *last};
  skip_space(css);
  do {
    bt_css_test test = {.kind = BT_CSS_ANY};
    BT_TRY(take_test(css, &test));
    BT_TRY(BT_PUSH(sheet->tests, test));
    step.test_count++;
    step.specificity = add_specificity(step.specificity, test.kind);
    if (!test.is_negated && test.kind <= BT_CSS_ID && test.kind >= bucket.kind)
      bucket = (bt_css_bucket){*last, test.kind, test.word};
  } while (*css->at && *css->at != '>' && !bt_svg_is_space(*css->at));

  bt_chars *spelling = &sheet->scratch;
  spelling->count = 0;
  const size_t number_size = sizeof *last;
  BT_TRY(BT_APPEND(*spelling, last, number_size));
  BT_TRY(BT_APPEND(*spelling, start, (size_t)(css->at - start)));
  BT_TRY(bt_names_add(&sheet->spellings, spelling->items, spelling->count, last));
  ++*last;
  if (*last == sheet->steps.count)
    return add_step(sheet, step, bucket);
  sheet->tests.count = step.first_test;
  return BATTEN_OK;
}

batten_status bt_css_add_selector(bt_css_sheet *sheet, bt_names *words, const char *selector,
                                  uint32_t *step) {
  parser css = {sheet, words, selector};
  batten_status status;
  *step = 0;
  skip_space(&css);
  do {
    status = take_step(&css, step);
    skip_space(&css);
  } while (status == BATTEN_OK && *css.at);
  if (status != BATTEN_UNSUPPORTED)
    return status;
  *step = BT_NONE;
  return BATTEN_OK;
}
