/* The whole core library. File formats are in <batten/io.h>, which links batten_io. */
#ifndef BATTEN_BATTEN_H
#define BATTEN_BATTEN_H

#include <batten/algebra.h>
#include <batten/allocator.h>
#include <batten/axis.h>
#include <batten/basis.h>
#include <batten/channels.h>
#include <batten/curve.h>
#include <batten/differential.h>
#include <batten/fit.h>
#include <batten/image.h>
#include <batten/interpolate.h>
#include <batten/intersect.h>
#include <batten/measure.h>
#include <batten/mesh.h>
#include <batten/options.h>
#include <batten/plan.h>
#include <batten/polyline.h>
#include <batten/shapes.h>
#include <batten/status.h>
#include <batten/subdivision.h>
#include <batten/surface.h>
#include <batten/threads.h>
#include <batten/version.h>

#endif
