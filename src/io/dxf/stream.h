/* The groups of a DXF file, one after another, from text or from binary. */
#ifndef BT_DXF_STREAM_H
#define BT_DXF_STREAM_H

#include "io/text/text.h"

enum { BT_DXF_END_OF_FILE = -100 }; /* in place of a code, and below any in a file */

typedef struct {
  bt_text *text;     /* its line_number is that of the latest value */
  long code;         /* of the latest group */
  const char *value; /* in UTF-8; empty for a binary number */
  double number;     /* the value, if that is a binary number */

  bool is_utf8; /* by its version, whatever code page it names */

  bt_chars bytes; /* all of a binary file */
  size_t position, code_size;
} bt_dxf_stream;

/* Release `bytes` even if this fails. */
batten_status bt_dxf_stream_open(bt_dxf_stream *stream, bt_text *text);
batten_status bt_dxf_stream_next(bt_dxf_stream *stream);

/* The latest value, whose code is that of a number. It must be finite. */
batten_status bt_dxf_stream_number(const bt_dxf_stream *stream, double *number);

/* Replaces `name` with the latest value, its \U+ and \M+ escapes made characters. */
batten_status bt_dxf_stream_name(const bt_dxf_stream *stream, bt_chars *name);

/* These take the latest value as that of $ACADVER, and of $DWGCODEPAGE, which comes after it. */
void bt_dxf_stream_set_version(bt_dxf_stream *stream);
void bt_dxf_stream_set_code_page(bt_dxf_stream *stream);

#endif
