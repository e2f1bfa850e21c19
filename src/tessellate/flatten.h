/* Flattening a curve that was never prepared for the kernels. */
#ifndef BT_TESSELLATE_FLATTEN_H
#define BT_TESSELLATE_FLATTEN_H

#include <batten/polyline.h>

/* As batten_curve_flatten(). The curve must be valid, and have all its knots. */
batten_status bt_flatten(const batten_curve_desc *curve, const batten_flatten_options *options,
                         batten_polyline **out);

#endif
