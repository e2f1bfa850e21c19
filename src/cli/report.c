#include "cli/report.h"
#include "cli/unit.h"
#include "io/text/number.h"
#include "io/text/unicode.h"
#include "io/write/escape.h"
#include <math.h>

/* Times are rounded to these, as further digits are noise. */
static const double TICKS_PER_SECOND = 1e4;

enum { MAX_CHARACTER_SIZE = 4 }; /* in UTF-8 */

/* Of the character that `text` starts with, or 0 if that is not UTF-8. */
static size_t character_size(const char *text) {
  for (size_t size = 1; size <= MAX_CHARACTER_SIZE && text[size - 1]; size++)
    if (bt_is_utf8(text, size))
      return size;
  return 0;
}

/* A file's name may be any bytes. */
static void put_string(bt_output *report, const char *before, const char *text) {
  bt_output_format(report, "%s\"", before);
  while (*text) {
    char character[MAX_CHARACTER_SIZE + 1] = {0};
    const size_t size = character_size(text);
    memcpy(character, text, size);
    if (size > 0)
      bt_output_escaped(report, character, BT_ESCAPE_JSON);
    else
      bt_output_format(report, "\\u%04x", BT_REPLACEMENT_CHARACTER);
    text += size > 0 ? size : 1;
  }
  bt_output_text(report, "\"");
}

static void put_list(bt_output *report, const char *before, char *const *texts, size_t count) {
  bt_output_format(report, "%s[", before);
  for (size_t i = 0; i < count; i++)
    put_string(report, i ? ", " : "", texts[i]);
  bt_output_text(report, "]");
}

/* JSON has no infinity, which a volume can reach. */
static void put_number(bt_output *report, const char *key, double value) {
  bt_output_format(report, ", \"%s\": %s", key, isfinite(value) ? bt_shortest(value).text : "null");
}

static void put_entry(bt_output *report, const cli_report_entry *entry) {
  const bt_measures *measures = &entry->measures;
  put_list(report, "{\"inputs\": ", entry->inputs, entry->input_count);
  if (entry->outputs.count > 0)
    put_string(report, ", \"output\": ", entry->outputs.items[0]);
  else
    bt_output_text(report, ", \"output\": null");
  put_list(report, ", \"outputs\": ", entry->outputs.items, entry->outputs.count);
  bt_output_format(report,
                   ", \"faces\": %zu, \"curves\": %zu, \"skipped\": %zu, \"triangles\": %zu, "
                   "\"segments\": %zu, \"open_edges\": %zu",
                   entry->faces, entry->curves, entry->skipped, entry->triangles, entry->segments,
                   entry->open_edges);
  bt_output_format(report,
                   ", \"bodies\": %zu, \"instances\": %zu, \"solids\": %zu, \"closed_solids\": %zu",
                   entry->bodies, entry->instances, measures->closed_solids + measures->open_solids,
                   measures->closed_solids);
  bt_output_format(report, ", \"sampled_faces\": %zu", entry->sampled_faces);
  bt_output_format(report, ", \"paths\": %zu, \"closed_paths\": %zu", entry->paths,
                   entry->closed_paths);
  if (entry->unit > 0)
    put_string(report, ", \"unit\": ", cli_unit_name(entry->unit).text);
  else
    bt_output_text(report, ", \"unit\": null");
  put_number(report, "area", measures->area);
  put_number(report, "volume", measures->volume);
  put_number(report, "tolerance", entry->tolerance);
  put_number(report, "deviation", entry->deviation);
  put_number(report, "gap", entry->gap);
  put_number(report, "seconds", round(entry->seconds * TICKS_PER_SECOND) / TICKS_PER_SECOND);
  bt_output_format(report, ", \"timed_out\": %s", entry->timed_out ? "true" : "false");
  put_list(report, ", \"problems\": ", entry->problems.items, entry->problems.count);
  bt_output_text(report, "}\n");
  bt_output_flush(report);
}

void cli_report(const cli_report_entry *entry, bt_output *report) {
  for (size_t i = 0; i < entry->notes.count; i++)
    cli_note("%s", entry->notes.items[i]);
  for (size_t i = 0; i < entry->problems.count; i++)
    cli_note("%s", entry->problems.items[i]);
  if (report)
    put_entry(report, entry);
}

void cli_report_release(cli_report_entry *entry) {
  bt_problems_release(&entry->outputs);
  bt_problems_release(&entry->notes);
  bt_problems_release(&entry->problems);
}
