#include "io/iges/geometry.h"

bool bt_iges_is_identity(const bt_affine *matrix) {
  for (int k = 0; k < 12; k++)
    if (matrix->rows[k / 4][k % 4] != (k % 5 == 0))
      return false;
  return true;
}

static batten_status read_matrix(bt_iges_file *file, const bt_iges_record *record,
                                 const bt_affine *outer, bt_affine *placement) {
  if (record->entity->type != 124)
    return bt_iges_refuse_type(record->entity->type, "a transformation");
  BT_TRY(bt_iges_need(record, 12));
  bt_affine own, after;
  memcpy(own.rows, record->at + 1, sizeof own.rows);
  BT_TRY(bt_iges_placement(file, record->entity, outer, &after));
  *placement = bt_affine_compose(after, own);
  return BATTEN_OK;
}

batten_status bt_iges_placement(bt_iges_file *file, const bt_iges_entity *entity,
                                const bt_affine *outer, bt_affine *placement) {
  *placement = *outer;
  if (entity->matrix == 0)
    return BATTEN_OK;
  bt_iges_record record;
  const batten_status status = bt_iges_open(file, (double)entity->matrix, &record);
  return bt_iges_close(file, &record,
                       status ? status : read_matrix(file, &record, outer, placement));
}
