/* Taking a line apart, with no help from the locale. */
#ifndef BT_WORDS_H
#define BT_WORDS_H

#include <stdbool.h>

static inline bool bt_is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

static inline char bt_lower_case(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* -1 if it is none. */
static inline int bt_hex_digit(char c) {
  c = bt_lower_case(c);
  return c >= '0' && c <= '9' ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* Cuts the blanks from both ends, in place. */
char *bt_trim(char *text);

/* Cuts the next run of non-blanks out of *rest, in place. NULL if there is none. */
char *bt_next_word(char **rest);

/* Compares, ignoring the case of ASCII letters in `word`. */
bool bt_word_is(const char *word, const char *lower_case);

#endif
