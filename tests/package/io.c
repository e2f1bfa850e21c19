/* A user's program that reads examples/models/curve.json and calls the core library too. */
#include <batten/batten.h>
#include <batten/io.h>
#include <stdio.h>

int main(int argc, char **argv) {
  batten_model *model = NULL;
  if (argc != 2 || batten_model_read(argv[1], &model) != BATTEN_OK) {
    fprintf(stderr, "%s\n", argc != 2 ? "usage: io CURVE.json" : batten_last_error());
    return 1;
  }
  const batten_shape *shape = batten_model_shape(model, 0);
  double end[3] = {0, 0, 0};
  const int ok = shape && batten_curve_describe(shape->curve).dim == 3 &&
                 batten_curve_point(shape->curve, shape->u_range[1], end) == BATTEN_OK;
  batten_model_destroy(model);
  printf("The curve ends at (%g, %g, %g)\n", end[0], end[1], end[2]);
  return ok && end[0] == 8 && end[1] == 2 && end[2] == 0 ? 0 : 1;
}
