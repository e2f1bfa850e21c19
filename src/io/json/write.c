#include "io/json/write.h"
#include "io/output.h"

static void write_list(bt_output *output, const double *values, size_t count) {
  bt_output_text(output, "[");
  for (size_t i = 0; i < count; i++)
    bt_output_number(output, values[i], i + 1 < count ? ',' : ']');
}

batten_status bt_write_curve_json(const batten_curve *curve, const char *path) {
  const batten_curve_desc desc = batten_curve_describe(curve);
  bt_output output;
  BT_TRY(bt_output_open(&output, path));
  bt_output_format(&output,
                   "{\"shape\": {\"type\": \"curve\", \"count\": 1, \"data\": [{\n"
                   "  \"type\": \"spline\", \"rational\": %s, \"dimension\": %d, \"degree\": %d,\n "
                   " \"knotvector\": ",
                   desc.weights ? "true" : "false", desc.dim, desc.u.degree);
  write_list(&output, desc.u.knots, desc.u.knot_count);
  bt_output_text(&output, ",\n  \"control_points\": {\"points\": [");
  for (size_t i = 0; i < desc.u.count; i++) {
    bt_output_text(&output, i ? ",\n    " : "\n    ");
    write_list(&output, desc.points + i * (size_t)desc.dim, (size_t)desc.dim);
  }
  bt_output_text(&output, desc.weights ? "],\n  \"weights\": " : "]");
  if (desc.weights)
    write_list(&output, desc.weights, desc.u.count);
  bt_output_text(&output, "}\n}]}}\n");
  return bt_output_close(&output, BATTEN_OK);
}
