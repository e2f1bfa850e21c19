#include "io/dxf/units.h"
#include <math.h>

#define SURVEY_FOOT (1200000.0 / 3937)
#define ASTRONOMICAL_UNIT 149597870700e3

double bt_dxf_unit_size(double code) {
  static const double sizes[BT_DXF_LAST_UNIT + 1] = {0,
                                                     25.4,    /* inch */
                                                     304.8,   /* foot */
                                                     1609344, /* mile */
                                                     1,
                                                     10,
                                                     1e3,
                                                     1e6,
                                                     25.4e-6, /* microinch */
                                                     25.4e-3, /* mil */
                                                     914.4,   /* yard */
                                                     1e-7,    /* ångström */
                                                     1e-6,
                                                     1e-3,
                                                     100,
                                                     1e4,
                                                     1e5,
                                                     1e12,
                                                     ASTRONOMICAL_UNIT,
                                                     9460730472580800e3,    /* light year */
                                                     3.0856775814913673e19, /* parsec */
                                                     SURVEY_FOOT,
                                                     SURVEY_FOOT / 12,
                                                     SURVEY_FOOT * 3,
                                                     SURVEY_FOOT * 5280};
  return code >= 0 && code <= BT_DXF_LAST_UNIT && code == floor(code) ? sizes[(int)code] : 0;
}
