/* The units that the header variable $INSUNITS names. */
#ifndef BT_DXF_UNITS_H
#define BT_DXF_UNITS_H

enum { BT_DXF_LAST_UNIT = 24 };

/* In millimetres. 0 for a drawing without units, and for a code that is none. */
double bt_dxf_unit_size(double code);

#endif
