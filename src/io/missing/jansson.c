#include "io/missing/missing.h"
#include "io/read/readers.h"

batten_status bt_read_json(bt_text *text, batten_model *model) {
  (void)model;
  return bt_refuse_without(text->name, "reading JSON", "Jansson");
}
