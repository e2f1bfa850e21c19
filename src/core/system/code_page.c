#include "core/system/code_page.h"
#include <iconv.h>
#include <stdint.h>

bt_code_page *bt_code_page_open(const char *name) {
  iconv_t converter = iconv_open("UTF-8", name);
  return (intptr_t)converter == -1 ? NULL : (bt_code_page *)converter;
}

void bt_code_page_close(bt_code_page *page) {
  if (page)
    iconv_close((iconv_t)page);
}

size_t bt_code_page_decode(bt_code_page *page, const char *bytes, size_t size, char *out) {
  char *from = (char *)bytes;
  char *to = out;
  size_t room = BT_MAX_UTF8_PER_BYTE * size;
  const size_t converted = iconv((iconv_t)page, &from, &size, &to, &room);
  /* Hebrew and Vietnamese hold a letter back, in case an accent follows. */
  const size_t flushed = iconv((iconv_t)page, NULL, NULL, &to, &room);
  return converted == SIZE_MAX || flushed == SIZE_MAX ? 0 : (size_t)(to - out);
}
