#include "io/iges/geometry.h"

bool iges_is_identity(const bt_affine *matrix) {
  for (int k = 0; k < 12; k++)
    if (matrix->rows[k / 4][k % 4] != (k % 5 == 0))
      return false;
  return true;
}

static batten_status read_matrix(iges_file *file, const iges_record *record, const bt_affine *outer,
                                 bt_affine *placement) {
  if (record->entity->type != 124)
    return iges_refuse_type(record->entity->type, "a transformation");
  BT_TRY(iges_need(record, 12));
  bt_affine own, after;
  memcpy(own.rows, record->at + 1, sizeof own.rows);
  BT_TRY(iges_placement(file, record->entity, outer, &after));
  *placement = bt_affine_compose(after, own);
  return BATTEN_OK;
}

batten_status iges_placement(iges_file *file, const iges_entity *entity, const bt_affine *outer,
                             bt_affine *placement) {
  *placement = *outer;
  if (entity->matrix == 0)
    return BATTEN_OK;
  iges_record record;
  const batten_status status = iges_open(file, (double)entity->matrix, &record);
  return iges_close(file, &record, status ? status : read_matrix(file, &record, outer, placement));
}
