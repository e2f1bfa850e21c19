/* A user's program, in C and C++ alike. The batch is large enough to start threads. */
#include <batten/batten.h>
#include <stdio.h>

enum { SAMPLES = (1 << 18) + 1 };

int main(void) {
  static const double control[] = {0, 0, 1, 2, 4, 0};
  static double points[SAMPLES][2];
  const batten_curve_desc parabola = {{2, 3, NULL, 0, BATTEN_OUTSIDE_CLAMP}, 2, control, NULL};
  batten_curve *curve = NULL;
  if (batten_curve_create(&parabola, &curve) != BATTEN_OK ||
      batten_curve_sample(curve, SAMPLES, points[0], NULL) != BATTEN_OK) {
    fprintf(stderr, "%s\n", batten_last_error());
    return 1;
  }
  batten_curve_destroy(curve);
  const double *middle = points[SAMPLES / 2];
  printf("Batten %s: (%g, %g)\n", batten_version(), middle[0], middle[1]);
  return middle[0] == 1.5 && middle[1] == 1 ? 0 : 1;
}
