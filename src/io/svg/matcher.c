#include "io/svg/matcher.h"
#include "io/svg/scanner.h"

/* A few seconds. Only thousands of rules that no id, class or type tells apart come near it. */
#define MAX_WORK UINT64_C(1000000000)

enum { LOOK_UP_WORK = 8 }; /* in tests */

typedef struct {
  bt_css_matcher *matcher;
  const bt_svg_element *element;
  const bt_css_position *position;
  uint32_t id;
} subject;

/* The next word of a list with blanks between; its length is 0 after the last. */
static const char *next_word(const char **rest, size_t *length) {
  const char *word = *rest;
  while (bt_svg_is_space(*word))
    word++;
  for (*length = 0; word[*length] && !bt_svg_is_space(word[*length]);)
    ++*length;
  *rest = word + *length;
  return word;
}

static bool lists_word(const char *list, const char *wanted) {
  for (size_t length = 1; length > 0;) {
    const char *word = next_word(&list, &length);
    if (length > 0 && strncmp(word, wanted, length) == 0 && !wanted[length])
      return true;
  }
  return false;
}

static bool attribute_passes(const subject *tried, const bt_css_test *test) {
  const bt_svg_document *document = tried->matcher->document;
  const char *value = bt_svg_value(document, tried->element, test->word);
  tried->matcher->work += tried->element->attribute_count;
  if (!value || !test->comparison)
    return value;
  const char *operand = bt_names_at(&document->words, test->operand);
  const size_t length = strlen(operand);
  const size_t value_length = strlen(value);
  const bool fits = length > 0 && length <= value_length;
  tried->matcher->work += length + value_length;
  switch (test->comparison) {
  case '~': return lists_word(value, operand);
  case '|': return strncmp(value, operand, length) == 0 && (!value[length] || value[length] == '-');
  case '^': return fits && strncmp(value, operand, length) == 0;
  case '$': return fits && strcmp(value + value_length - length, operand) == 0;
  case '*': return fits && strstr(value, operand);
  default: return strcmp(value, operand) == 0;
  }
}

static bool has_class(bt_css_matcher *matcher, uint32_t word) {
  matcher->work += matcher->classes.count;
  for (size_t i = 0; i < matcher->classes.count; i++)
    if (matcher->classes.items[i] == word)
      return true;
  return false;
}

static bool passes(const subject *tried, const bt_css_test *test) {
  const bt_svg_element *element = tried->element;
  const bt_svg_element *parent = tried->matcher->document->elements.items + element->parent;
  const bool is_alone = tried->position->depth == tried->position->root_depth;
  switch (test->kind) {
  case BT_CSS_ANY: return true;
  case BT_CSS_TYPE: return element->tag == test->word;
  case BT_CSS_CLASS: return has_class(tried->matcher, test->word);
  case BT_CSS_ID: return tried->id == test->word;
  case BT_CSS_ATTRIBUTE: return attribute_passes(tried, test);
  case BT_CSS_ROOT: return tried->position->depth == 1;
  case BT_CSS_FIRST_CHILD: return is_alone || element == parent + 1;
  case BT_CSS_LAST_CHILD: return is_alone || element->end == parent->end;
  default: return false;
  }
}

static batten_status try_bucket(const subject *tried, bt_css_bucket bucket) {
  bt_css_matcher *matcher = tried->matcher;
  const bt_css_sheet *sheet = matcher->sheet;
  const uint32_t number = bt_names_find(&sheet->buckets, (const char *)&bucket, sizeof bucket);
  const bool matched_parent =
      matcher->depths.items[bucket.predecessor] + 1 == tried->position->depth;
  matcher->work += LOOK_UP_WORK;
  uint32_t index = number == BT_NONE ? BT_NONE : sheet->bucket_heads.items[number];
  for (; index != BT_NONE && matcher->work <= MAX_WORK;
       index = sheet->steps.items[index].next_in_bucket) {
    const bt_css_step *step = sheet->steps.items + index;
    bool matches = matched_parent || !step->needs_parent;
    for (uint32_t i = 0; matches && i < step->test_count; i++) {
      const bt_css_test *test = sheet->tests.items + step->first_test + i;
      matches = passes(tried, test) != test->is_negated;
    }
    matcher->work += step->test_count;
    if (matches)
      BT_TRY(BT_PUSH(matcher->matched, index));
  }
  if (matcher->work <= MAX_WORK)
    return BATTEN_OK;
  return bt_unsupported("the style sheets take more than %d million tests to match",
                        (int)(MAX_WORK / 1000000));
}

static batten_status try_successors(const subject *tried, uint32_t step) {
  const bt_indices *classes = &tried->matcher->classes;
  BT_TRY(try_bucket(tried, (bt_css_bucket){step, BT_CSS_ANY, 0}));
  BT_TRY(try_bucket(tried, (bt_css_bucket){step, BT_CSS_TYPE, tried->element->tag}));
  if (tried->id != BT_NONE)
    BT_TRY(try_bucket(tried, (bt_css_bucket){step, BT_CSS_ID, tried->id}));
  for (size_t i = 0; i < classes->count; i++)
    BT_TRY(try_bucket(tried, (bt_css_bucket){step, BT_CSS_CLASS, classes->items[i]}));
  return BATTEN_OK;
}

/* Only those that are words of the document: no selector names any other. */
static batten_status find_classes(bt_css_matcher *matcher, const char *list) {
  matcher->classes.count = 0;
  for (size_t length = 1; list && length > 0;) {
    const char *name = next_word(&list, &length);
    const uint32_t word = length ? bt_names_find(&matcher->document->words, name, length) : BT_NONE;
    if (word != BT_NONE)
      BT_TRY(BT_PUSH(matcher->classes, word));
  }
  return BATTEN_OK;
}

static batten_status activate_matched(bt_css_matcher *matcher, bt_css_position *position) {
  for (size_t i = 0; i < matcher->matched.count; i++) {
    const uint32_t step = matcher->matched.items[i];
    uint32_t *depth = matcher->depths.items + step;
    if (!matcher->sheet->steps.items[step].has_successors)
      continue;
    BT_TRY(BT_PUSH(matcher->log, (bt_css_activation){step, *depth}));
    if (*depth < position->root_depth)
      BT_TRY(BT_PUSH(matcher->active, step));
    *depth = position->depth;
  }
  position->active_count = matcher->active.count;
  position->log_count = matcher->log.count;
  return BATTEN_OK;
}

static void return_to(bt_css_matcher *matcher, const bt_css_position *position) {
  while (matcher->log.count > position->log_count) {
    matcher->log.count--;
    const bt_css_activation undone = matcher->log.items[matcher->log.count];
    matcher->depths.items[undone.step] = undone.depth_before;
  }
  matcher->active.count = position->active_count;
}

batten_status bt_css_enter(bt_css_matcher *matcher, const bt_svg_element *element, bool starts_tree,
                           bt_css_position *position) {
  const bt_svg_document *document = matcher->document;
  matcher->matched.count = 0;
  if (matcher->sheet->declarations.count == 0)
    return BATTEN_OK;
  while (matcher->depths.count < matcher->sheet->steps.count)
    BT_TRY(BT_PUSH(matcher->depths, 0));
  return_to(matcher, position);
  position->depth++;
  if (starts_tree || position->depth == 1) {
    position->root_depth = position->depth;
    position->first_active = position->active_count;
  }
  const char *id = bt_svg_value(document, element, BT_SVG_ID);
  const subject tried = {matcher, element, position,
                         id ? bt_names_find(&document->words, id, strlen(id)) : BT_NONE};
  BT_TRY(find_classes(matcher, bt_svg_value(document, element, BT_SVG_CLASS)));
  BT_TRY(try_successors(&tried, 0));
  for (size_t i = position->first_active; i < position->active_count; i++)
    BT_TRY(try_successors(&tried, matcher->active.items[i]));
  return activate_matched(matcher, position);
}

void bt_css_matcher_release(bt_css_matcher *matcher) {
  BT_RELEASE(matcher->depths);
  BT_RELEASE(matcher->active);
  BT_RELEASE(matcher->log);
  BT_RELEASE(matcher->classes);
  BT_RELEASE(matcher->matched);
}
