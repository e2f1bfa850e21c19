#include "core/error.h"
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[BT_MESSAGE_SIZE];

const char *batten_last_error(void) { return message; }

batten_status batten_set_error(batten_status status, const char *format, ...) {
  char text[BT_MESSAGE_SIZE]; /* an argument may be the old message */
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  memcpy(message, text, strlen(text) + 1);
  return status;
}
