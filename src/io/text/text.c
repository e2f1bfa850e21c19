#include "io/text/text.h"
#include "core/system/file.h"
#include "core/system/path.h"
#include "io/text/bytes.h"
#include "io/text/expand.h"
#include "io/text/unicode.h"

enum {
  END = -1, /* of the file, in place of a code unit */
  DOS_END_OF_FILE = 0x1a,
  FIRST_EAST_ASIAN_LEAD = 0xe3 /* in UTF-8, of U+3000 and up */
};

/* So that a file of the wrong kind is refused before it fills memory. */
enum { MAX_LINE_SIZE = 1 << 28, MAX_MODEL_SIZE = INT32_MAX };

static size_t read_source(bt_text *text, void *to, size_t size) {
  if (text->file)
    return feof(text->file) || ferror(text->file) ? 0 : fread(to, 1, size, text->file);
  size = bt_min_size(size, text->memory_left);
  if (size > 0) {
    memcpy(to, text->memory, size);
    text->memory += size;
    text->memory_left -= size;
  }
  return size;
}

static batten_status check_source(const bt_text *text) {
  return text->file && ferror(text->file) ? bt_path_error("read", text->name) : BATTEN_OK;
}

static batten_status check_size(const bt_text *text, uint64_t size) {
  if (size <= MAX_MODEL_SIZE)
    return BATTEN_OK;
  return bt_unsupported("%s: the file is larger than the limit of 2 GiB", text->name);
}

static void refill(bt_text *text) {
  text->position = 0;
  text->filled = read_source(text, text->buffer, sizeof text->buffer);
}

/* With no byte-order mark, the zero bytes of a first character in ASCII give the encoding away. */
static void detect_encoding(bt_text *text) {
  const unsigned char *b = text->buffer;
  text->unit_size = 1;
  if (text->filled < 2)
    return;
  const bool big_endian_bom = b[0] == 0xfe && b[1] == 0xff;
  const bool little_endian_bom = b[0] == 0xff && b[1] == 0xfe;
  text->big_endian = big_endian_bom || !b[0];
  if (big_endian_bom || little_endian_bom || !b[0] || !b[1])
    text->unit_size = text->filled >= 4 && !(text->big_endian ? b[0] | b[1] : b[2] | b[3]) ? 4 : 2;
}

batten_status bt_text_open(bt_text *text, const char *path) {
  *text = (bt_text){.name = path ? path : "standard input"};
  if (path)
    BT_TRY(bt_file_open(path, &text->file));
  else
    text->file = stdin;
  refill(text);
  detect_encoding(text);
  return check_source(text);
}

static void close_file(bt_text *text) {
  if (text->file && text->file != stdin)
    fclose(text->file);
  text->file = NULL;
}

static void start_on_memory(bt_text *text, const void *bytes, size_t size) {
  text->memory = bytes;
  text->memory_left = size;
  text->size = size;
  refill(text);
  detect_encoding(text);
}

/* Appends the bytes that are left, undecoded, and leaves room for one more. */
static batten_status append_rest(bt_text *text, bt_chars *whole) {
  BT_TRY(BT_RESERVE(*whole, bt_max_size(text->size, text->filled) + 1));
  BT_TRY(BT_APPEND(*whole, text->buffer + text->position, text->filled - text->position));
  text->position = text->filled;
  for (size_t got = 1; got > 0;) { /* a pipe does not tell its size */
    BT_TRY(check_size(text, whole->count));
    BT_TRY(BT_RESERVE(*whole, whole->count + 1));
    got = read_source(text, whole->items + whole->count, whole->capacity - whole->count);
    whole->count += got;
  }
  return check_source(text);
}

static batten_status expand_if_compressed(bt_text *text) {
  if (!bt_is_compressed(text->buffer, text->filled))
    return BATTEN_OK;
  bt_chars packed = {0};
  batten_status status = append_rest(text, &packed);
  if (status == BATTEN_OK)
    status = bt_expand(text->name, &packed, MAX_MODEL_SIZE, &text->expanded);
  BT_RELEASE(packed);
  BT_TRY(status);
  close_file(text);
  start_on_memory(text, text->expanded.items, text->expanded.count);
  return BATTEN_OK;
}

batten_status bt_text_open_model(bt_text *text, const char *path) {
  BT_TRY(bt_text_open(text, path));
  const uint64_t size = bt_file_size(text->file);
  BT_TRY(check_size(text, size));
  text->size = (size_t)size;
  return expand_if_compressed(text);
}

batten_status bt_text_open_memory(bt_text *text, const char *name, const void *bytes, size_t size) {
  *text = (bt_text){.name = name, .from_memory = true};
  BT_TRY(check_size(text, size));
  start_on_memory(text, bytes, size);
  return expand_if_compressed(text);
}

void bt_text_close(bt_text *text) {
  close_file(text);
  bt_code_page_close(text->code_page);
  text->code_page = NULL;
  BT_RELEASE(text->expanded);
  BT_RELEASE(text->line);
  BT_RELEASE(text->recoded);
}

batten_status bt_text_read_all(bt_text *text, bt_chars *whole) {
  for (;;) {
    char *line;
    BT_TRY(bt_text_line(text, &line));
    if (!line)
      return whole->count ? BATTEN_OK : bt_invalid("%s: the file is empty", text->name);
    BT_TRY(bt_append_text(whole, text->line_number > 1 ? "\n" : ""));
    BT_TRY(bt_append_text(whole, line));
  }
}

batten_status bt_text_locate_error(const bt_text *text, size_t line_number, batten_status status) {
  if (status != BATTEN_OK)
    batten_set_error(status, "%s:%s%zu: %s", text->name, text->is_binary ? " byte " : "",
                     line_number, batten_last_error());
  return status;
}

static int64_t assemble_unit(bt_text *text) {
  int64_t unit = 0;
  for (int i = 0; i < text->unit_size; i++) {
    if (text->position == text->filled)
      refill(text);
    if (text->filled == 0)
      return i == 0 ? END : BT_REPLACEMENT_CHARACTER;
    const int64_t byte = text->buffer[text->position++];
    unit = text->big_endian ? unit << 8 | byte : unit | byte << 8 * i;
  }
  return unit;
}

BT_INLINE int64_t next_unit(bt_text *text) {
  if (text->unit_size == 1 && text->position < text->filled)
    return text->buffer[text->position++];
  return assemble_unit(text);
}

static batten_status append_rest_as_utf8(bt_text *text, bt_chars *whole) {
  int64_t high = 0;
  for (int64_t unit = next_unit(text); unit != END; unit = next_unit(text)) {
    BT_TRY(check_size(text, whole->count));
    BT_TRY(bt_append_code_unit(whole, unit, &high));
  }
  return check_source(text);
}

batten_status bt_text_read_bytes(bt_text *text, bt_chars *whole) {
  if (text->unit_size > 1) {
    BT_TRY(append_rest_as_utf8(text, whole));
  } else if (text->expanded.items) {
    *whole = text->expanded;
    text->expanded = (bt_chars){0};
    text->memory_left = 0;
    text->position = text->filled;
  } else {
    BT_TRY(append_rest(text, whole));
  }
  static const char mark[] = "\xef\xbb\xbf";
  const size_t mark_size = sizeof mark - 1;
  if (whole->count >= mark_size && memcmp(whole->items, mark, mark_size) == 0) {
    whole->count -= mark_size;
    memmove(whole->items, whole->items + mark_size, whole->count);
  }
  return bt_append_text(whole, "");
}

/* Drops byte-order marks, which joined files have in their middle too, and gives the no-break space
 * and the minus sign of pasted text their ASCII forms. */
static void fold_to_ascii(char *line) {
  static const char *const replacements[][2] = {
      {"\xef\xbb\xbf", ""}, {"\xc2\xa0", " "}, {"\xe2\x88\x92", "-"}};
  for (size_t i = 0; i < sizeof replacements / sizeof *replacements; i++) {
    const size_t length = strlen(replacements[i][0]);
    char *to = strstr(line, replacements[i][0]);
    if (!to)
      continue;
    for (const char *from = to; *from;) {
      const bool found = strncmp(from, replacements[i][0], length) == 0;
      if (!found || *replacements[i][1])
        *to++ = *(found ? replacements[i][1] : from);
      from += found ? length : 1;
    }
    *to = '\0';
  }
}

/* The bulk of a line in one copy: the buffered bytes, up to the first that is not printable. */
static batten_status append_ascii_run(bt_text *text) {
  const unsigned char *start = text->buffer + text->position;
  const unsigned char *end = start;
  const unsigned char *limit = text->buffer + text->filled;
  for (size_t run = BT_WORD; run == BT_WORD && limit - end >= BT_WORD; end += run) {
    const uint64_t word = bt_load_word(end);
    run = bt_bytes_before(word | ~bt_bytes_at_least(word & BT_EACH_BYTE(0x7f), ' '));
  }
  while (end < limit && *end >= ' ' && *end < 0x80)
    end++;
  const size_t length = (size_t)(end - start);
  text->position += length;
  return BT_APPEND(text->line, start, length);
}

/* Fills text->line. *last is the unit that ended it and *seen the OR of all the others. */
static batten_status gather_line(bt_text *text, int64_t *last, int64_t *seen) {
  int64_t unit = next_unit(text);
  int64_t high = 0;
  if (text->after_carriage_return && unit == '\n')
    unit = next_unit(text);
  text->line.count = 0;
  for (; unit != END && unit != '\n' && unit != '\r'; unit = next_unit(text)) {
    if (unit == 0)
      return bt_text_locate_error(text, text->line_number + 1,
                                  bt_invalid("there is a zero byte, so this is not a text file"));
    if (unit == DOS_END_OF_FILE)
      continue;
    *seen |= unit;
    if (text->unit_size == 1) {
      BT_TRY(BT_PUSH(text->line, (char)unit));
      BT_TRY(append_ascii_run(text));
    } else {
      BT_TRY(bt_append_code_unit(&text->line, unit, &high));
    }
    if (text->line.count > MAX_LINE_SIZE)
      return bt_text_locate_error(
          text, text->line_number + 1,
          bt_unsupported("the line is longer than the limit of %d MiB", MAX_LINE_SIZE >> 20));
  }
  *last = unit;
  text->after_carriage_return = unit == '\r';
  return bt_append_text(&text->line, "");
}

void bt_text_declare_code_page(bt_text *text, const char *name) {
  bt_code_page_close(text->code_page);
  text->code_page = text->unit_size == 1 ? bt_code_page_open(name) : NULL;
  /* These two bytes make one character in the code pages of East Asia, and two in all others. */
  static const char probe[] = "\xe0\xa1";
  char decoded[BT_MAX_UTF8_PER_BYTE * 2];
  text->prefers_code_page = text->code_page &&
                            bt_code_page_decode(text->code_page, probe, 2, decoded) == 3 &&
                            (unsigned char)*decoded >= FIRST_EAST_ASIAN_LEAD;
}

/* A short name in a double-byte code page may be valid UTF-8 by chance, but then hardly of the
 * scripts that the page is for. */
static bool seems_utf8(const bt_text *text, const char *bytes, size_t size) {
  bool is_plausible = !text->prefers_code_page;
  for (size_t i = 0; !is_plausible && i < size; i++)
    is_plausible = (unsigned char)bytes[i] >= FIRST_EAST_ASIAN_LEAD;
  return is_plausible && bt_is_utf8(bytes, size);
}

static batten_status recode(bt_text *text, const char *bytes, size_t size) {
  bt_chars *recoded = &text->recoded;
  recoded->count = 0;
  if (text->code_page) {
    BT_TRY(BT_RESERVE(*recoded, BT_MAX_UTF8_PER_BYTE * size));
    recoded->count = bt_code_page_decode(text->code_page, bytes, size, recoded->items);
  }
  if (recoded->count == 0 && bt_is_utf8(bytes, size)) {
    BT_TRY(BT_APPEND(*recoded, bytes, size));
  } else if (recoded->count == 0) {
    BT_TRY(bt_append_windows_1252(recoded, bytes, size));
    if (!text->guessed_line)
      text->guessed_line = text->line_number;
  }
  return bt_append_text(recoded, "");
}

batten_status bt_text_decode(bt_text *text, char *bytes, size_t size, char **result) {
  *result = bytes;
  if (!seems_utf8(text, bytes, size)) {
    BT_TRY(recode(text, bytes, size));
    *result = text->recoded.items;
  }
  fold_to_ascii(*result);
  return BATTEN_OK;
}

batten_status bt_text_line(bt_text *text, char **line) {
  int64_t last = END;
  int64_t seen = 0;
  *line = NULL;
  BT_TRY(gather_line(text, &last, &seen));
  if (last == END)
    BT_TRY(check_source(text));
  if (last == END && text->line.count == 0)
    return BATTEN_OK;
  text->line_number++;
  *line = text->line.items;
  return seen < 0x80 ? BATTEN_OK : bt_text_decode(text, text->line.items, text->line.count, line);
}
