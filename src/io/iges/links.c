/* Which entities are parts of which, worked out before any geometry is made. */
#include "io/iges/file.h"

/* The parameters from which an entity points to its parts. All after `first` if `last` is 0. */
static const struct {
  int type;
  size_t first, last;
} pointer_fields[] = {{102, 2, 0}, {108, 5, 5}, {118, 1, 2}, {120, 1, 2}, {122, 1, 1},
                      {142, 2, 4}, {143, 2, 2}, {143, 4, 0}, {144, 1, 1}, {144, 4, 0},
                      {308, 4, 0}, {408, 1, 1}, {141, 3, 3}, {141, 5, 0}, {402, 2, 0}};

static void mark(bt_iges_file *file, double pointer) {
  bt_iges_entity *part = bt_iges_find(file, pointer);
  if (part && !file->reaching)
    part->referenced = true;
  else if (part && !part->reached)
    part->reached = true, part->next_pending = file->pending, file->pending = part;
}

static void mark_fields(bt_iges_file *file, const bt_iges_record *record, size_t first,
                        size_t last) {
  const double *at = record->at;
  if (last == 0 && first <= record->count) { /* a list, after its length */
    const double length = at[first - 1] + (record->entity->type == 144);
    last = length >= 0 && length <= (double)record->count ? first - 1 + (size_t)length : 0;
  }
  for (size_t i = first; i <= last && i <= record->count; i++)
    mark(file, at[i]);
}

static void mark_boundary(bt_iges_file *file, const bt_iges_record *record) {
  for (size_t next = 5, edge = 0; next + 2 <= record->count && (double)edge < record->at[4];
       edge++) {
    size_t count;
    if (bt_iges_count(record, next + 2, &count) != BATTEN_OK)
      return;
    mark(file, record->at[next]);
    mark_fields(file, record, next + 3, next + 2 + count);
    next += 3 + count;
  }
}

/* The status field does not always tell the parts from the wholes. A bad entity is reported later.
 */
static batten_status mark_parts(bt_iges_file *file, bt_iges_entity *entity) {
  /* A group matters only as a part of a subfigure. Otherwise its members stand by themselves. */
  for (size_t i = 0; i < sizeof pointer_fields / sizeof *pointer_fields; i++) {
    if (pointer_fields[i].type != entity->type || (entity->type == 402 && !entity->referenced))
      continue;
    bt_iges_record record;
    const batten_status status =
        bt_iges_open(file, (double)bt_iges_pointer_to(file, entity), &record);
    if (status == BATTEN_OK && entity->type == 141 && pointer_fields[i].last == 0)
      mark_boundary(file, &record);
    else if (status == BATTEN_OK)
      mark_fields(file, &record, pointer_fields[i].first, pointer_fields[i].last);
    if (bt_iges_close(file, &record, status) == BATTEN_NO_MEMORY)
      return BATTEN_NO_MEMORY;
  }
  return BATTEN_OK;
}

/* Visits each container once, so that an explosion is found before anything is copied. Faults other
 * than lack of memory are left for the reading proper. */
static batten_status count_copies(bt_iges_file *file, bt_iges_entity *entity) {
  if (entity->copies > 0)
    return BATTEN_OK;
  entity->copies = 1;
  if (entity->type != 102 && entity->type != 308 && entity->type != 402 && entity->type != 408)
    return BATTEN_OK;
  bt_iges_record record;
  batten_status status = bt_iges_open(file, (double)bt_iges_pointer_to(file, entity), &record);
  const size_t first = entity->type == 408 ? 1 : entity->type == 308 ? 4 : 2;
  size_t count = 1;
  if (status == BATTEN_OK && entity->type != 408)
    status = bt_iges_count(&record, first - 1, &count);
  for (size_t i = first; status == BATTEN_OK && i < first + count && i <= record.count; i++) {
    bt_iges_entity *member = bt_iges_find(file, record.at[i]);
    status = member ? count_copies(file, member) : BATTEN_OK;
    entity->copies = bt_size_add(entity->copies, member && !member->open ? member->copies : 1);
  }
  return bt_iges_close(file, &record, status) == BATTEN_NO_MEMORY ? BATTEN_NO_MEMORY : BATTEN_OK;
}

/* Whatever has an owner, and yet cannot be reached from an entity that has none, is in a cycle. */
static batten_status reach_parts(bt_iges_file *file, bt_iges_entity *root) {
  root->reached = true, file->pending = root, file->reaching = true;
  while (file->pending) {
    bt_iges_entity *entity = file->pending;
    file->pending = entity->next_pending;
    BT_TRY(mark_parts(file, entity));
  }
  return BATTEN_OK;
}

batten_status bt_iges_link(bt_iges_file *file) {
  bt_iges_entity *first = file->entities.items, *end = first + file->entities.count;
  for (int groups = 0; groups < 2; groups++)
    for (bt_iges_entity *entity = first; entity < end; entity++)
      if ((entity->type == 402) == groups)
        BT_TRY(mark_parts(file, entity));
  size_t copies = 0;
  for (bt_iges_entity *entity = first; entity < end; entity++) {
    if (entity->referenced || entity->type == 402)
      continue;
    BT_TRY(reach_parts(file, entity));
    if (entity->type == 308)
      continue;
    BT_TRY(count_copies(file, entity));
    copies = bt_size_add(copies, entity->copies);
    BT_TRY(bt_text_blame(file->text, entity->line, bt_iges_foresee(file, copies)));
  }
  return BATTEN_OK;
}
