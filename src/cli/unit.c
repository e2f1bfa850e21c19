#include "cli/unit.h"
#include "io/model/sheet.h"
#include <math.h>

const cli_option cli_unit_option = {"--unit", "mm|cm|m|in|ft",
                                    "of the output and of T (default: the first input's)", NULL};

/* Those of the option, in its order, and then the rest of IGES's. */
static const struct {
  const char *symbol;
  double size;
} units[] = {{"mm", 1},   {"cm", 10},      {"m", CLI_METRE}, {"in", 25.4},    {"ft", 304.8},
             {"km", 1e6}, {"mi", 1609344}, {"um", 1e-3},     {"mil", 0.0254}, {"uin", 25.4e-6}};

cli_status cli_unit(const cli_arguments *arguments, double *unit) {
  int choice = -1;
  CLI_TRY(cli_choice(arguments, &cli_unit_option, &choice));
  if (choice >= 0)
    *unit = units[choice].size;
  return CLI_DONE;
}

cli_unit_text cli_unit_name(double unit) {
  cli_unit_text name;
  snprintf(name.text, sizeof name.text, "%.12g mm", unit);
  for (size_t i = 0; i < sizeof units / sizeof *units; i++)
    if (fabs(unit / units[i].size - 1) < BT_SAME_UNIT_TOLERANCE)
      snprintf(name.text, sizeof name.text, "%s", units[i].symbol);
  return name;
}
