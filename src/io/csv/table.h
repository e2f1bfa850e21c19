/* Rows of numbers from CSV and its relatives, read as a stream. */
#ifndef BT_IO_TABLE_H
#define BT_IO_TABLE_H

#include "io/text/text.h"

enum { BT_TABLE_MAX_COLUMNS = 6 }; /* the most that a caller may ask for; rows may be wider */

typedef struct {
  bt_text text;
  const char *names;  /* one letter a column */
  size_t columns;     /* how many of them the file has, once a row has been read */
  size_t min_columns; /* a caller lowers it to make the last columns optional */
  size_t row_count;
  size_t title_line;    /* the last that was skipped as a title with no header after it, or 0 */
  bool has_header;      /* one that names every column */
  size_t header_fields; /* how many that header has */
  size_t field_of_column[BT_TABLE_MAX_COLUMNS];
  BT_ARRAY(char *) fields; /* of the latest row, pointing into its line */
} bt_table;

/* `names` such as "uv" gives the columns wanted. A header that has them all picks them out of wider
 * rows; otherwise each row must hold just those. A NULL path is standard input. Close the table
 * even if this fails. */
batten_status bt_table_open(bt_table *table, const char *path, const char *names);
void bt_table_close(bt_table *table);

/* Reads the next row, or clears *found after the last. A table with no rows is an error. */
batten_status bt_table_row(bt_table *table, double *values, bool *found);

#endif
