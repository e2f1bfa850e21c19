#include "cli/verb.h"
#include <stdarg.h>

void cli_print_plain(FILE *stream, const char *text) {
  for (; *text; text++)
    fputc((unsigned char)*text < ' ' || *text == 0x7f ? '?' : *text, stream);
}

void cli_note(const char *format, ...) {
  char text[2048];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  fputs("batten: ", stderr);
  cli_print_plain(stderr, text);
  fputc('\n', stderr);
}

batten_status cli_table_row(bt_table *table, double *values, bool *found) {
  BT_TRY(bt_table_row(table, values, found));
  if (*found && table->row_count == 1 && table->title_line > 0)
    cli_note("%s:%zu: skipped as a title, since it does not start with a number", table->text.name,
             table->title_line);
  return BATTEN_OK;
}
