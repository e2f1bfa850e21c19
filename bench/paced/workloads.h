/* What a frame of the paced loop does. */
#ifndef BENCH_PACED_WORKLOADS_H
#define BENCH_PACED_WORKLOADS_H

#include <stddef.h>

enum { MAX_STRANDS = 500000, MAX_POINTS = 1 << 22 };

typedef void workload(size_t count, int threads);

/* Ends the program if it fails, as the workloads do. */
void prepare_workloads(void);

/* Float cubics of 8 control points, 16 samples each: bound by memory. */
workload strands;

/* Scattered float points with normals on a rational bicubic surface: bound by arithmetic. */
workload points;

#endif
