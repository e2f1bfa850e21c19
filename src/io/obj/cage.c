#include "io/obj/cage.h"
#include "io/obj/obj.h"
#include "io/text/number.h"
#include "io/text/words.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* So that products of two coordinates, as in normals, stay finite. */
#define MAX_COORDINATE 1e150

static batten_status read_vertex(bt_cage_file *file, char *rest) {
  bt_obj_vertex vertex;
  BT_TRY(bt_obj_parse_vertex(rest, &vertex));
  for (size_t c = 0; c < 3; c++)
    if (!(fabs(vertex.position[c]) < MAX_COORDINATE))
      return bt_invalid("the coordinate %s is out of range", bt_shortest(vertex.position[c]).text);
  return BT_APPEND(file->points, vertex.position, 3);
}

static batten_status keep_texture_error(bt_cage_file *file, size_t line, batten_status status) {
  if (status != BATTEN_INVALID)
    return status;
  if (file->texture_error.count > 0)
    return BATTEN_OK;
  char place[32];
  snprintf(place, sizeof place, "%zu: ", line);
  BT_TRY(bt_append_text(&file->texture_error, place));
  return bt_append_text(&file->texture_error, batten_last_error());
}

static batten_status read_uv(bt_cage_file *file, char *rest) {
  double values[4] = {0};
  size_t count = 0;
  BT_TRY(bt_obj_parse_numbers(rest, values, &count));
  if (count < 1 || count > 3)
    return bt_invalid("vt has %zu numbers, but needs 1 to 3", count);
  for (size_t c = 0; c < 2; c++)
    if (!(fabs(values[c]) < MAX_COORDINATE))
      return bt_invalid("the coordinate %s is out of range", bt_shortest(values[c]).text);
  return BT_APPEND(file->uv, values, 2);
}

/* From a face's "vertex/texture/normal". */
static batten_status read_uv_corner(bt_cage_file *file, char *word) {
  BT_TRY(BT_PUSH(file->uv_corners, BT_NONE));
  char *slash = strchr(word, '/');
  if (!slash || slash[1] == '/' || slash[1] == '\0')
    return BATTEN_OK;
  size_t index;
  BT_TRY(bt_obj_parse_index(slash + 1, "vt", file->uv.count / 2, &index));
  file->uv_corners.items[file->uv_corners.count - 1] = (uint32_t)index;
  return BATTEN_OK;
}

/* Only now, since a face may come before its coordinates. */
static batten_status check_uv_corners(bt_cage_file *file) {
  const uint32_t *index = file->uv_corners.items;
  for (size_t face = 0; face < file->face_sizes.count; face++)
    for (uint32_t i = 0; i < file->face_sizes.items[face]; i++, index++)
      if (*index != BT_NONE && *index >= file->uv.count / 2)
        return keep_texture_error(file, file->face_lines.items[face],
                                  bt_invalid("there is no vt %u", *index + 1));
  return BATTEN_OK;
}

static batten_status read_face(bt_cage_file *file, char *rest, size_t line) {
  uint32_t size = 0;
  for (char *word = bt_next_word(&rest); word; word = bt_next_word(&rest)) {
    BT_TRY(keep_texture_error(file, line, read_uv_corner(file, word)));
    size_t index;
    BT_TRY(bt_obj_parse_index(word, "vertex", file->points.count / 3 - 1, &index));
    BT_TRY(BT_PUSH(file->corners, (uint32_t)index + 1));
    size++;
  }
  BT_TRY(BT_PUSH(file->face_lines, line));
  return BT_PUSH(file->face_sizes, size);
}

static batten_status parse_tag_value(const char *word, double *value) {
  return word ? bt_parse_number(word, value) : bt_invalid("the tag has too few values");
}

static batten_status parse_integer(const char *word, uint32_t *value) {
  double number;
  BT_TRY(parse_tag_value(word, &number));
  if (!(number >= 0 && number < INT32_MAX && number == floor(number)))
    return bt_invalid("%.40s is not a whole number from 0", word);
  *value = (uint32_t)number;
  return BATTEN_OK;
}

/* "I/F/0", then I vertices counted from 0, `ends` for each crease, then F sharpnesses. */
static batten_status read_tag(bt_cage_file *file, char *rest, uint32_t ends, size_t line) {
  for (char *slash = strchr(rest, '/'); slash; slash = strchr(slash, '/'))
    *slash = ' ';
  uint32_t counts[3];
  for (size_t i = 0; i < 3; i++)
    BT_TRY(parse_integer(bt_next_word(&rest), counts + i));
  const size_t count = counts[0] / ends;
  const size_t first = file->creases.count;
  if (counts[0] % ends || (counts[1] != 1 && counts[1] != count))
    return bt_invalid("the tag needs %s, and one sharpness for all or for each",
                      ends == 2 ? "pairs of vertices" : "vertices");
  for (size_t i = 0; i < count; i++) {
    batten_crease crease = {{0, 0}, 0};
    for (size_t end = 0; end < ends; end++)
      BT_TRY(parse_integer(bt_next_word(&rest), crease.vertices + end));
    crease.vertices[1] = crease.vertices[ends - 1] + 1;
    crease.vertices[0]++;
    BT_TRY(BT_PUSH(file->creases, crease));
    BT_TRY(BT_PUSH(file->crease_lines, line));
  }
  double sharpness = 0;
  for (size_t i = 0; i < count; i++) {
    if (i < counts[1])
      BT_TRY(parse_tag_value(bt_next_word(&rest), &sharpness));
    file->creases.items[first + i].sharpness = sharpness;
  }
  return bt_next_word(&rest) ? bt_invalid("the tag has too many values") : BATTEN_OK;
}

static batten_status read_statement(bt_cage_file *file, char *rest, size_t line) {
  const char *keyword = bt_next_word(&rest);
  if (!keyword || bt_word_is(keyword, "g") || bt_word_is(keyword, "o"))
    return BATTEN_OK;
  if (bt_word_is(keyword, "v"))
    return read_vertex(file, rest);
  if (bt_word_is(keyword, "f"))
    return read_face(file, rest, line);
  const char *tag = bt_word_is(keyword, "t") ? bt_next_word(&rest) : NULL;
  if (tag && (bt_word_is(tag, "crease") || bt_word_is(tag, "corner")))
    return read_tag(file, rest, bt_word_is(tag, "crease") ? 2 : 1, line);
  if (bt_word_is(keyword, "vt"))
    return keep_texture_error(file, line, read_uv(file, rest));
  if (bt_obj_is_without_geometry(keyword))
    return BATTEN_OK;
  if (file->unread == 0)
    file->first_unread = line;
  file->unread++;
  return BATTEN_OK;
}

static batten_status read_statements(bt_text *text, bt_chars *buffer, bt_cage_file *file) {
  const double spare_vertex[3] = {0};
  BT_TRY(BT_APPEND(file->points, spare_vertex, 3));
  for (;;) {
    char *statement;
    size_t line;
    BT_TRY(bt_obj_next_statement(text, buffer, &line, &statement));
    if (!statement)
      return check_uv_corners(file);
    BT_TRY(bt_text_locate_error(text, line, read_statement(file, statement, line)));
  }
}

batten_status bt_read_cage(const char *path, bt_cage_file *file) {
  *file = (bt_cage_file){0};
  bt_text text;
  bt_chars buffer = {0};
  batten_status status = bt_text_open_model(&text, path);
  if (status == BATTEN_OK)
    status = read_statements(&text, &buffer, file);
  BT_RELEASE(buffer);
  bt_text_close(&text);
  return status;
}

void bt_cage_release(bt_cage_file *file) {
  BT_RELEASE(file->points);
  BT_RELEASE(file->face_sizes);
  BT_RELEASE(file->corners);
  BT_RELEASE(file->creases);
  BT_RELEASE(file->face_lines);
  BT_RELEASE(file->crease_lines);
  BT_RELEASE(file->uv);
  BT_RELEASE(file->uv_corners);
  BT_RELEASE(file->texture_error);
}

batten_cage bt_cage_of(const bt_cage_file *file) {
  return (batten_cage){file->points.count / 3, file->face_sizes.count, file->face_sizes.items,
                       file->corners.items,    file->creases.items,    file->creases.count};
}

typedef struct {
  double u, v;
  uint32_t index;
} uv_key;

static int compare_uv(const void *first, const void *second) {
  const uv_key *a = first;
  const uv_key *b = second;
  BT_ORDER_BY(a->u, b->u);
  BT_ORDER_BY(a->v, b->v);
  BT_ORDER_BY(a->index, b->index);
  return 0;
}

batten_status bt_cage_merge_uv(bt_cage_file *file, size_t *bare) {
  const size_t count = file->uv.count / 2;
  const double origin[2] = {0};
  BT_TRY(BT_APPEND(file->uv, origin, 2));
  uv_key *keys = bt_allocate(count, sizeof *keys + sizeof(uint32_t));
  if (!keys)
    return BATTEN_NO_MEMORY;
  uint32_t *merged = (uint32_t *)(keys + count);
  for (size_t i = 0; i < count; i++)
    keys[i] = (uv_key){file->uv.items[2 * i], file->uv.items[2 * i + 1], (uint32_t)i};
  qsort(keys, count, sizeof *keys, compare_uv);
  for (size_t i = 0, first = 0; i < count; i++) {
    first = keys[i].u == keys[first].u && keys[i].v == keys[first].v ? first : i;
    merged[keys[i].index] = keys[first].index;
  }
  *bare = 0;
  for (size_t i = 0; i < file->uv_corners.count; i++) {
    uint32_t *index = file->uv_corners.items + i;
    *bare += *index == BT_NONE;
    *index = *index == BT_NONE ? (uint32_t)count : merged[*index];
  }
  bt_release(keys);
  return BATTEN_OK;
}
