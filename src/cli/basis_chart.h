/* The picture of a basis. */
#ifndef CLI_BASIS_CHART_H
#define CLI_BASIS_CHART_H

#include <batten/basis.h>

/* Writes an SVG file of every function's derivative of one order, with a dot for each knot. */
batten_status cli_draw_basis(const batten_basis *basis, int order, const char *path);

#endif
