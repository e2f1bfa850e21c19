/* What the options of `tessellate` ask of every output. */
#ifndef CLI_MESH_SETTINGS_H
#define CLI_MESH_SETTINGS_H

#include "io/write/formats.h"

typedef enum { CLI_ALL_SHAPES, CLI_ONLY_SURFACES, CLI_ONLY_CURVES } cli_shape_choice;

/* A field that changes an output's bytes also belongs in the digest of receipt.c. */
typedef struct {
  batten_assembly_options options; /* for curves too */
  const bt_geometry_format *format;
  batten_up_axis up;
  cli_shape_choice shapes;
  bool split, join, resume, to_folder, to_stream;
  double gap;        /* the widest that --join closes; 0: the default */
  double timeout;    /* in seconds; 0: none */
  bt_output *report; /* or NULL */
} cli_mesh_settings;

#endif
