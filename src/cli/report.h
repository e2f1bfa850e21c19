/* Telling how one output of `tessellate` went. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "io/assembly/measure.h"
#include "io/assembly/problems.h"
#include "io/write/output.h"

typedef struct {
  char *const *inputs;
  size_t input_count;
  bt_problems outputs; /* the paths that were written */
  size_t faces, curves, skipped, triangles, segments, open_edges;
  size_t bodies, instances; /* with a mesh: the distinct ones, and their places */
  double unit;              /* in millimetres; 0 if none is known */
  size_t sampled_faces;
  size_t paths, closed_paths; /* the polylines, once they are joined */
  double tolerance, deviation, gap, seconds;
  bt_measures measures;
  bool timed_out;
  bt_problems notes, problems;
} cli_report_entry;

/* Prints the notes and problems on standard error, and adds a line of JSON to `report` unless that
 * is NULL. */
void cli_report(const cli_report_entry *entry, bt_output *report);

void cli_report_release(cli_report_entry *entry);

#endif
