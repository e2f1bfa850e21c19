/* Curves kept as plain arrays. Preparing a batten_curve for the kernels takes many times the memory
 * and the time, and flattening has no use for it. */
#ifndef BT_MODEL_PLAIN_CURVE_H
#define BT_MODEL_PLAIN_CURVE_H

#include "core/affine.h"
#include "io/model/pool.h"
#include <batten/curve.h>

/* Checks `given` as batten_curve_create() does. The copy has all its knots. `placement` may be
 * NULL; if not, the dim must be 3 at most. */
batten_status bt_plain_curve_create(bt_pool *pool, const batten_curve_desc *given,
                                    const bt_affine *placement, const batten_curve_desc **out);

#endif
