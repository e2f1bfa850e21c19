#include "io/number.h"
#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

batten_status bt_locale_use_c(locale_t *previous) {
  const locale_t c = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!c) {
    batten_set_error(BATTEN_NO_MEMORY, "out of memory: could not make the C locale");
    return BATTEN_NO_MEMORY;
  }
  *previous = uselocale(c);
  return BATTEN_OK;
}

void bt_locale_restore(locale_t previous) { freelocale(uselocale(previous)); }

batten_status bt_parse_number(const char *text, double *value) {
  locale_t previous;
  BT_TRY(bt_locale_use_c(&previous));
  char *end;
  errno = 0;
  *value = strtod(text, &end);
  const bool overflows = errno == ERANGE && isinf(*value);
  bt_locale_restore(previous);
  if (end == text || *end || strpbrk(text, "xX("))
    return bt_invalid("\"%.40s\" is not a number%s", text,
                      *end == ',' ? ": use a decimal point and no commas" : "");
  return overflows ? bt_invalid("%.40s is too large for a double", text) : BATTEN_OK;
}
