#include "io/text/words.h"
#include <string.h>

char *bt_trim(char *text) {
  while (bt_is_blank(*text))
    text++;
  char *end = text + strlen(text);
  while (end > text && bt_is_blank(end[-1]))
    end--;
  *end = '\0';
  return text;
}

char *bt_next_word(char **rest) {
  char *word = *rest;
  while (bt_is_blank(*word))
    word++;
  char *end = word;
  while (*end && !bt_is_blank(*end))
    end++;
  *rest = *end ? end + 1 : end;
  *end = '\0';
  return *word ? word : NULL;
}

bool bt_word_is(const char *word, const char *lower_case) {
  for (; *word; word++, lower_case++)
    if (bt_lower_case(*word) != *lower_case)
      return false;
  return !*lower_case;
}
