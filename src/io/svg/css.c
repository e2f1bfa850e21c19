#include "io/svg/css.h"
#include "io/text/words.h"

/* From a quote or a backslash to the last character that it covers. */
static char *skip_literal(char *at) {
  const char opening = *at;
  if (opening == '\\')
    return at + (at[1] != '\0');
  while (at[1] && at[1] != '\n') {
    at++;
    if (*at == opening)
      break;
    at += *at == '\\' && at[1];
  }
  return at;
}

static bool starts_literal(char c) { return c == '"' || c == '\'' || c == '\\'; }

void bt_css_blank_comments(char *text) {
  if (!strstr(text, "/*"))
    return;
  for (char *at = text; *at; at++) {
    if (starts_literal(*at)) {
      at = skip_literal(at);
    } else if (at[0] == '/' && at[1] == '*') {
      const char *close = strstr(at + 2, "*/");
      memset(at, ' ', close ? (size_t)(close + 2 - at) : strlen(at));
    }
  }
}

char *bt_css_find(char *text, const char *stops) {
  for (size_t depth = 0; *text; text++) {
    if (bt_svg_is_name_character(*text))
      continue;
    if (depth == 0 && strchr(stops, *text))
      break;
    if (starts_literal(*text))
      text = skip_literal(text);
    else if (*text == '(' || *text == '[' || *text == '{')
      depth++;
    else if (*text == ')' || *text == ']' || *text == '}')
      depth -= depth > 0;
  }
  return text;
}

static void declare(bt_css_block *block, uint32_t property, const char *value, bool is_important) {
  if ((block->is_important[property] && !is_important) ||
      !bt_svg_check_value(property, block->place, &value))
    return;
  block->values[property] = value;
  block->is_important[property] = is_important;
  block->sets_any = true;
}

/* The size is the first length in the shorthand. A bare number there is a weight. */
static const char *size_in_font(char *font) {
  if (bt_svg_is_word(font, "inherit"))
    return font;
  for (char *at = font; *at; at++) {
    bt_svg_scanner scanner = bt_svg_scan("", at);
    bt_svg_length length;
    const bool starts_word = !bt_svg_is_space(*at) && (at == font || bt_svg_is_space(at[-1]));
    if (starts_word && bt_svg_take_length(&scanner, &length) && *length.unit->name) {
      at[scanner.at - at] = '\0';
      return at;
    }
  }
  return BT_SVG_NOT_FOLLOWED;
}

static void read_declaration(const bt_names *words, char *text, bt_css_block *block) {
  while (bt_svg_is_space(*text))
    text++;
  size_t length = 0;
  for (; bt_svg_is_name_character(text[length]); length++)
    text[length] = bt_lower_case(text[length]);
  const uint32_t property = bt_names_find(words, text, length);
  bt_svg_scanner scanner = bt_svg_scan("", text + length);
  if (property >= BT_SVG_WORD_COUNT || !bt_svg_take(&scanner, ':'))
    return;
  char *value = text + (scanner.at - text);
  char *mark = strrchr(value, '!');
  const bool is_important = mark && bt_svg_is_word(mark + 1, "important");
  if (is_important)
    *mark = '\0';
  if (property < BT_SVG_PROPERTY_COUNT)
    declare(block, property, value, is_important);
  if (property == BT_SVG_FONT)
    declare(block, BT_SVG_FONT_SIZE, size_in_font(value), is_important);
  for (uint32_t i = BT_SVG_MARKER_START; property == BT_SVG_MARKER && i <= BT_SVG_MARKER_END; i++)
    declare(block, i, value, is_important);
}

void bt_css_read_block(const bt_names *words, char *text, bt_svg_place place, bt_css_block *block) {
  *block = (bt_css_block){.place = place};
  while (*text) {
    char *end = bt_css_find(text, ";{");
    const bool is_rule = *end == '{';
    if (is_rule)
      end = bt_css_find(end + 1, "}");
    char *next = end + (*end != '\0');
    *end = '\0';
    block->has_nested_rules |= is_rule;
    if (!is_rule)
      read_declaration(words, text, block);
    text = next;
  }
}
