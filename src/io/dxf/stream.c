#include "io/dxf/stream.h"
#include "io/text/number.h"
#include "io/text/unicode.h"
#include "io/text/words.h"
#include <math.h>
#include <stdlib.h>

static const char sentinel[] = "AutoCAD Binary DXF\r\n\x1a"; /* and its terminator */

enum {
  MIN_CODE = -5,
  LONG_CODE = 255 /* where codes take one byte: two more follow */
};

batten_status bt_dxf_stream_open(bt_dxf_stream *stream, bt_text *text) {
  *stream = (bt_dxf_stream){.text = text, .value = ""};
  if (text->filled < sizeof sentinel || memcmp(text->buffer, sentinel, sizeof sentinel) != 0)
    return BATTEN_OK;
  text->is_binary = true;
  BT_TRY(bt_text_read_bytes(text, &stream->bytes));
  stream->position = sizeof sentinel;
  /* The first group is 0, SECTION. Up to R12 its code takes one byte. */
  const bool is_wide =
      stream->bytes.count > sizeof sentinel + 1 && stream->bytes.items[sizeof sentinel + 1] == 0;
  stream->code_size = is_wide ? 2 : 1;
  return BATTEN_OK;
}

static batten_status fail(const bt_dxf_stream *stream, batten_status status) {
  return bt_text_locate_error(stream->text, stream->text->line_number, status);
}

static batten_status next_in_text(bt_dxf_stream *stream) {
  char *line, *end;
  do {
    BT_TRY(bt_text_line(stream->text, &line));
    if (!line)
      return BATTEN_OK;
    line = bt_trim(line);
  } while (!*line);
  if (strcmp(line, "AutoCAD Binary DXF") == 0)
    return fail(stream, bt_invalid("this binary DXF is damaged, as by copying it as text"));
  const long code = strtol(line, &end, 10);
  if (*end || code < MIN_CODE)
    return fail(stream, bt_invalid("\"%.40s\" is not a DXF group code", line));
  BT_TRY(bt_text_line(stream->text, &line));
  if (line) {
    stream->code = code;
    stream->value = bt_trim(line);
  }
  return BATTEN_OK;
}

/* The integers are named by their size in bytes. */
typedef enum { UNKNOWN, INT8 = 1, INT16 = 2, INT32 = 4, INT64 = 8, DOUBLE, STRING, CHUNK } type;

static type type_of(uint64_t code) {
  static const struct {
    uint64_t last_code;
    type type;
  } ranges[] = {{9, STRING},    {59, DOUBLE},   {79, INT16},    {89, UNKNOWN},  {99, INT32},
                {109, STRING},  {149, DOUBLE},  {159, UNKNOWN}, {169, INT64},   {179, INT16},
                {209, UNKNOWN}, {239, DOUBLE},  {269, UNKNOWN}, {289, INT16},   {299, INT8},
                {309, STRING},  {319, CHUNK},   {369, STRING},  {389, INT16},   {399, STRING},
                {409, INT16},   {419, STRING},  {429, INT32},   {439, STRING},  {459, INT32},
                {469, DOUBLE},  {481, STRING},  {998, UNKNOWN}, {1003, STRING}, {1004, CHUNK},
                {1009, STRING}, {1059, DOUBLE}, {1070, INT16},  {1071, INT32}};
  for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
    if (code <= ranges[i].last_code)
      return ranges[i].type;
  return UNKNOWN;
}

static batten_status skip(bt_dxf_stream *stream, size_t size) {
  if (size > stream->bytes.count - stream->position)
    return fail(stream, bt_invalid("the file is cut short, within a group"));
  stream->position += size;
  return BATTEN_OK;
}

/* Little-endian. */
static batten_status take_bits(bt_dxf_stream *stream, size_t size, uint64_t *bits) {
  BT_TRY(skip(stream, size));
  *bits = 0;
  for (size_t i = 1; i <= size; i++)
    *bits = *bits << 8 | (unsigned char)stream->bytes.items[stream->position - i];
  return BATTEN_OK;
}

static batten_status take_value(bt_dxf_stream *stream, type kind) {
  char *start = stream->bytes.items + stream->position;
  uint64_t bits;
  switch (kind) {
  case STRING:
    BT_TRY(skip(stream, strlen(start) + 1));
    BT_TRY(bt_text_decode(stream->text, start, strlen(start), &start));
    stream->value = bt_trim(start);
    return BATTEN_OK;
  case CHUNK: BT_TRY(take_bits(stream, 1, &bits)); return skip(stream, (size_t)bits);
  case DOUBLE:
    BT_TRY(take_bits(stream, sizeof stream->number, &bits));
    memcpy(&stream->number, &bits, sizeof bits);
    return BATTEN_OK;
  default: break;
  }
  BT_TRY(take_bits(stream, (size_t)kind, &bits));
  const double range = ldexp(1, 8 * (int)kind);
  stream->number = (double)bits < range / 2 ? (double)bits : (double)bits - range;
  return BATTEN_OK;
}

static batten_status next_in_binary(bt_dxf_stream *stream) {
  stream->text->line_number = stream->position;
  if (stream->position == stream->bytes.count)
    return BATTEN_OK;
  uint64_t code;
  BT_TRY(take_bits(stream, stream->code_size, &code));
  if (stream->code_size == 1 && code == LONG_CODE)
    BT_TRY(take_bits(stream, 2, &code));
  const type kind = type_of(code);
  if (kind == UNKNOWN)
    return fail(stream, bt_invalid("%d is not a DXF group code", (int)code));
  stream->code = (long)code;
  return take_value(stream, kind);
}

batten_status bt_dxf_stream_next(bt_dxf_stream *stream) {
  stream->code = BT_DXF_END_OF_FILE;
  stream->value = "";
  stream->number = 0;
  return stream->text->is_binary ? next_in_binary(stream) : next_in_text(stream);
}

batten_status bt_dxf_stream_number(const bt_dxf_stream *stream, double *number) {
  *number = stream->number;
  if (!stream->text->is_binary)
    BT_TRY(bt_parse_number(stream->value, number));
  if (isfinite(*number))
    return BATTEN_OK;
  return bt_invalid("%.40s is not finite", *stream->value ? stream->value : "the number");
}

/* Of exactly four hexadecimal digits; -1 for anything else. */
static long hexadecimal(const char *text) {
  long value = 0;
  for (int i = 0; i < 4; i++) {
    const int digit = bt_hex_digit(text[i]);
    if (digit < 0)
      return -1;
    value = 16 * value + digit;
  }
  return value;
}

/* \M+nXXXX is a character of the nth of five double-byte code pages. Returns its size in UTF-8, or
 * 0 if `escape` is no such thing. */
static size_t decode_multibyte(const char *escape, char out[2 * BT_MAX_UTF8_PER_BYTE]) {
  static const char *const pages[] = {"CP932", "CP950", "CP949", "CP1361", "CP936"};
  if (strncmp(escape, "\\M+", 3) != 0 || escape[3] < '1' || escape[3] > '5')
    return 0;
  const long code = hexadecimal(escape + 4);
  const unsigned char bytes[2] = {(unsigned char)(code >> 8), (unsigned char)code};
  if (code < 0 || !bytes[0] || !bytes[1])
    return 0;
  bt_code_page *page = bt_code_page_open(pages[escape[3] - '1']);
  const size_t size = page ? bt_code_page_decode(page, (const char *)bytes, 2, out) : 0;
  bt_code_page_close(page);
  return size;
}

batten_status bt_dxf_stream_name(const bt_dxf_stream *stream, bt_chars *name) {
  name->count = 0;
  int64_t high_surrogate = 0;
  for (const char *c = stream->value; *c;) {
    char decoded[2 * BT_MAX_UTF8_PER_BYTE];
    const size_t size = *c == '\\' ? decode_multibyte(c, decoded) : 0;
    const long unit = *c == '\\' && strncmp(c, "\\U+", 3) == 0 ? hexadecimal(c + 3) : -1;
    if (unit > 0) {
      BT_TRY(bt_append_code_unit(name, unit, &high_surrogate));
      c += strlen("\\U+XXXX");
    } else if (size > 0) {
      BT_TRY(BT_APPEND(*name, decoded, size));
      c += strlen("\\M+nXXXX");
    } else {
      BT_TRY(BT_PUSH(*name, *c));
      c++;
    }
  }
  return bt_append_text(name, "");
}

void bt_dxf_stream_set_version(bt_dxf_stream *stream) {
  stream->is_utf8 = strcmp(stream->value, "AC1021") >= 0; /* AutoCAD 2007 */
}

/* Most are ANSI_ or DOS and the page's number. */
void bt_dxf_stream_set_code_page(bt_dxf_stream *stream) {
  static const char *const aliases[][2] = {{"big5", "CP950"},
                                           {"gb2312", "CP936"},
                                           {"ksc5601", "CP949"},
                                           {"johab", "CP1361"},
                                           {"mac-roman", "MACINTOSH"}};
  const char *value = stream->value;
  const char *digits = value + strcspn(value, "0123456789");
  char name[32];
  snprintf(name, sizeof name, "%s%.16s", strncmp(digits, "8859", 4) == 0 ? "ISO-" : "CP", digits);
  const char *chosen = name;
  for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
    if (bt_word_is(value, aliases[i][0]))
      chosen = aliases[i][1];
  bt_text_declare_code_page(stream->text, chosen);
  stream->text->prefers_code_page &= !stream->is_utf8;
}
