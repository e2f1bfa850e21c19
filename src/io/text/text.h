/* The one way that text comes in: a line at a time, as UTF-8, however it was saved. */
#ifndef BT_TEXT_H
#define BT_TEXT_H

#include "core/array.h"
#include "core/system/code_page.h"
#include <stdbool.h>
#include <stdio.h>

typedef struct {
  FILE *file; /* or NULL, if the bytes come from `memory` */
  const unsigned char *memory;
  size_t memory_left;
  bt_chars expanded;   /* holds `memory`, if the input was compressed */
  bool from_memory;    /* `name` is no path, so there are no files beside it */
  const char *name;    /* for messages */
  size_t line_number;  /* of the latest line, from 1 */
  size_t guessed_line; /* the first that was not UTF-8, or 0 */
  size_t size;         /* of a model's file in bytes, or 0 if that is unknown */
  int unit_size;       /* bytes in a code unit: 1, 2 or 4 */
  bool big_endian, after_carriage_return;
  bool is_binary;          /* its reader puts offsets in bytes where line numbers would stand */
  bt_code_page *code_page; /* that the file declares, or NULL */
  bool prefers_code_page;  /* to UTF-8 that is not East Asian, as it is double-byte */
  bt_chars line, recoded;  /* as it came, and in UTF-8 */
  size_t position, filled; /* in `buffer` */
  unsigned char buffer[16384];
} bt_text;

/* A NULL path is standard input. Close the text even if this fails. */
batten_status bt_text_open(bt_text *text, const char *path);

/* The same for a file that is not streamed, and so has a limit on its size. If it is compressed,
 * with gzip or as a zip archive, it is expanded. */
batten_status bt_text_open_model(bt_text *text, const char *path);

/* The same for the bytes of such a file, which must last until the text is closed. */
batten_status bt_text_open_memory(bt_text *text, const char *name, const void *bytes, size_t size);
void bt_text_close(bt_text *text);

/* The next line without its ending, or NULL after the last. The caller may change it, and it lasts
 * until the next call. A line that is not valid UTF-8 is taken as in the declared code page, or
 * failing that as Windows-1252. */
batten_status bt_text_line(bt_text *text, char **line);

/* Decodes a string of a binary file as a line would be. *result is `bytes`, or lasts as a line. */
batten_status bt_text_decode(bt_text *text, char *bytes, size_t size, char **result);

/* For the lines that follow. A name that the system does not know is as good as none. */
void bt_text_declare_code_page(bt_text *text, const char *name);

/* Appends all the lines, with "\n" between them. An empty file is an error. */
batten_status bt_text_read_all(bt_text *text, bt_chars *whole);

/* The fast way, in place of lines: fills `whole`, which is empty, with all the bytes and a zero
 * after them. UTF-16 and UTF-32 become UTF-8, and a leading byte-order mark is dropped. Other bytes
 * come as they are: line ends, zeros, and text that is not UTF-8. Release it even if this fails. */
batten_status bt_text_read_bytes(bt_text *text, bt_chars *whole);

/* If `status` is a failure, puts "NAME:LINE: " before its message. Returns `status`. */
batten_status bt_text_locate_error(const bt_text *text, size_t line_number, batten_status status);

#endif
