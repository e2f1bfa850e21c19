#include "io/csv/table.h"
#include "io/text/number.h"
#include "io/text/words.h"

batten_status bt_table_open(bt_table *table, const char *path, const char *names) {
  *table = (bt_table){.names = names, .field_of_column = {0, 1, 2, 3, 4, 5}};
  table->min_columns = strlen(names);
  return bt_text_open(&table->text, path);
}

void bt_table_close(bt_table *table) {
  bt_text_close(&table->text);
  BT_RELEASE(table->fields);
}

static char *find_unquoted(char *text, char wanted) {
  for (bool quoted = false; *text; text++) {
    quoted ^= *text == '"';
    if (*text == wanted && !quoted)
      return text;
  }
  return NULL;
}

static char *unquote(char *field) {
  field = bt_trim(field);
  const size_t length = strlen(field);
  if (length < 2 || field[0] != '"' || field[length - 1] != '"')
    return field;
  field[length - 1] = '\0';
  return bt_trim(field + 1);
}

/* Commas come after semicolons and tabs, between which they are decimal. */
static char find_separator(char *line) {
  for (const char *separator = ";\t,"; *separator; separator++)
    if (find_unquoted(line, *separator))
      return *separator;
  return ' ';
}

/* Empty fields at the end are dropped, so that a row of separators alone has none. */
static batten_status split_fields(bt_table *table, char *line, char separator) {
  table->fields.count = 0;
  size_t used = 0;
  while (line) {
    char *end = find_unquoted(line, separator);
    if (end)
      *end++ = '\0';
    char *field = unquote(line);
    if (*field || separator != ' ')
      BT_TRY(BT_PUSH(table->fields, field));
    if (*field)
      used = table->fields.count;
    line = end;
  }
  table->fields.count = used;
  return BATTEN_OK;
}

static char *field_at(const bt_table *table, size_t index) { return table->fields.items[index]; }

/* A mistyped number must be refused, not skipped as a title. So a row is data if it starts as a
 * number does, or if the rest of its cells are numbers. */
static bool looks_like_data(const bt_table *table, char separator) {
  size_t first = 0;
  while (!*field_at(table, first))
    first++;
  const char *field = field_at(table, first);
  double value;
  bool rest_are_numbers = separator != ' ' && first + 1 < table->fields.count;
  for (size_t i = first + 1; i < table->fields.count; i++)
    rest_are_numbers &= bt_parse_number(field_at(table, i), &value) == BATTEN_OK;
  return rest_are_numbers || strchr("0123456789+-.,", *field) ||
         bt_parse_number(field, &value) == BATTEN_OK;
}

static void look_for_header(bt_table *table) {
  size_t field_of_column[BT_TABLE_MAX_COLUMNS] = {0};
  size_t column = 0;
  for (; table->names[column]; column++) {
    const char name[] = {table->names[column], '\0'};
    while (field_of_column[column] < table->fields.count &&
           !bt_word_is(field_at(table, field_of_column[column]), name))
      field_of_column[column]++;
    if (field_of_column[column] == table->fields.count)
      break;
  }
  if (column < table->min_columns)
    return;
  table->columns = column;
  table->has_header = true;
  table->header_fields = table->fields.count;
  memcpy(table->field_of_column, field_of_column, sizeof field_of_column);
}

/* A lone comma, in a field with no point, is a decimal one. */
static batten_status parse_field(char *field, double *value) {
  char *comma = strchr(field, ',');
  if (comma && !strchr(field, '.') && !strchr(comma + 1, ','))
    *comma = '.';
  return bt_parse_number(field, value);
}

static batten_status parse_row(const bt_table *table, double *values) {
  const size_t columns = table->columns;
  const size_t count = table->fields.count;
  const size_t width = table->has_header ? table->header_fields : columns;
  if (count > width)
    return bt_invalid("the row has %zu fields, not %zu: use decimal points, not commas, and pick "
                      "from wider rows with a header that names the columns",
                      count, width);
  for (size_t column = 0; column < columns; column++) {
    if (table->field_of_column[column] >= count ||
        !*field_at(table, table->field_of_column[column]))
      return bt_invalid("the row has no value for %c", table->names[column]);
    BT_TRY(parse_field(field_at(table, table->field_of_column[column]), &values[column]));
  }
  return BATTEN_OK;
}

/* A spreadsheet's "#N/A" or "#DIV/0!" is a bad value and no comment. */
static bool is_comment(const char *line) {
  line += strspn(line, " \t");
  return line[0] == '#' &&
         !(line[1] >= 'A' && line[1] <= 'Z' && !(line[2] >= 'a' && line[2] <= 'z'));
}

batten_status bt_table_row(bt_table *table, double *values, bool *found) {
  *found = false;
  for (;;) {
    char *line;
    BT_TRY(bt_text_line(&table->text, &line));
    if (!line)
      return table->row_count ? BATTEN_OK : bt_invalid("%s: no row of numbers", table->text.name);
    if (is_comment(line))
      continue;
    const char separator = find_separator(line);
    const bool empty_cell = table->header_fields == 1 && strcmp(line, "\"\"") == 0;
    BT_TRY(split_fields(table, line, separator));
    if (table->fields.count == 0 && !empty_cell)
      continue;
    if (table->row_count > 0 || table->has_header || looks_like_data(table, separator))
      break;
    look_for_header(table);
    table->title_line = table->has_header ? 0 : table->text.line_number;
  }
  if (table->columns == 0)
    table->columns =
        bt_max_size(table->min_columns, bt_min_size(table->fields.count, strlen(table->names)));
  table->row_count++;
  *found = true;
  return bt_text_locate_error(&table->text, table->text.line_number, parse_row(table, values));
}
