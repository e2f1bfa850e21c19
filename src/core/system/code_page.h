/* The system's conversions from legacy character sets to UTF-8. */
#ifndef BT_SYSTEM_CODE_PAGE_H
#define BT_SYSTEM_CODE_PAGE_H

#include <stddef.h>

typedef struct bt_code_page bt_code_page;

/* `name` is one such as "CP1251" or "Shift_JIS". NULL if the system cannot convert from it. */
bt_code_page *bt_code_page_open(const char *name);

/* Does nothing with NULL. */
void bt_code_page_close(bt_code_page *page);

enum { BT_MAX_UTF8_PER_BYTE = 4 };

/* `out` needs BT_MAX_UTF8_PER_BYTE bytes for each one given. Returns how many it took, or 0 if the
 * bytes are not text in that code page. */
size_t bt_code_page_decode(bt_code_page *page, const char *bytes, size_t size, char *out);

#endif
