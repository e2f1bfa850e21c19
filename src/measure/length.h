/* Arc length, a span at a time, in a parameter that runs from 0 to 1 over the span. The curve's own
 * may be too coarse to integrate in, as when its knots are shifted by 1e9. */
#ifndef BT_LENGTH_H
#define BT_LENGTH_H

#include "measure/batch.h"
#include "spline/curve.h"

typedef struct {
  const batten_curve *curve;
  batten_curve *piece; /* the span in hand, as a Bézier curve that starts at the origin */
  double *scratch;
  double size; /* of its control polygon */
} bt_odometer;

/* Close it even if this fails. */
batten_status bt_odometer_open(bt_odometer *meter, const batten_curve *curve);
void bt_odometer_close(bt_odometer *meter);

/* Takes up the part of a span from one of the curve's parameters to another. */
batten_status bt_odometer_load(bt_odometer *meter, uint32_t span, double from, double to);

/* Between two shares of that part. */
double bt_odometer_length(const bt_odometer *meter, double from, double to, double accuracy);

#endif
