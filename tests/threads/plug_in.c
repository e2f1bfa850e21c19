/* What unload.c loads. */
#include <batten/batten.h>

enum { COUNT = 200000 };

int plug_in_run(void) {
  static double out[COUNT];
  batten_curve *curve;
  if (batten_curve_create(&(batten_curve_desc){{1, 2}, 1, (const double[]){1, 2}}, &curve))
    return 1;
  const batten_status status =
      batten_curve_sample(curve, COUNT, out, &(batten_options){.threads = 2});
  batten_curve_destroy(curve);
  return status != BATTEN_OK || out[COUNT - 1] != 2;
}
