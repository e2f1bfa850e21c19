/* Writing geomdl JSON. */
#ifndef BT_JSON_WRITE_H
#define BT_JSON_WRITE_H

#include <batten/curve.h>

/* A file of one curve, which reads back to the bit. */
batten_status bt_write_curve_json(const batten_curve *curve, const char *path);

#endif
