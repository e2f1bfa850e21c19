/* From a file's name to its reader. */
#include "core/system/c_locale.h"
#include "core/system/path.h"
#include "io/model/places.h"
#include "io/read/readers.h"

typedef struct {
  const char *ending;
  bt_reader *read;
  bool is_ambiguous; /* most files that end so are something else, and a folder's are passed over */
} format;

/* In the order in which messages list them. */
static const format formats[] = {
    {".iges", bt_read_iges, false}, {".igs", bt_read_iges, false},  {".json", bt_read_json, false},
    {".obj", bt_read_obj, false},   {".dxf", bt_read_dxf, false},   {".svg", bt_read_svg, false},
    {".bpt", bt_read_bpt, false},   {".txt", bt_read_bpt, true},    {".step", bt_read_step, false},
    {".stp", bt_read_step, false},  {".stpz", bt_read_step, false}, {".svgz", bt_read_svg, false}};

enum { FORMAT_COUNT = sizeof formats / sizeof *formats };

static const format *find_format(const char *path) {
  for (size_t i = 0; i < FORMAT_COUNT; i++)
    if (bt_path_ends_with(path, formats[i].ending))
      return formats + i;
  return NULL;
}

bool bt_has_model_ending(const char *path) {
  const format *found = find_format(path);
  return found && !found->is_ambiguous;
}

static void explain_endings(const char *path) {
  char list[FORMAT_COUNT * sizeof " or .longest"] = "";
  for (size_t i = 0; i < FORMAT_COUNT; i++) {
    const char *separator = i + 1 < FORMAT_COUNT ? ", " : " or ";
    const size_t length = strlen(list);
    snprintf(list + length, sizeof list - length, "%s%s", i > 0 ? separator : "",
             formats[i].ending);
  }
  batten_set_error(BATTEN_UNSUPPORTED, "%s: the ending picks the format, and must be %s", path,
                   list);
}

static batten_status read_text(bt_text *text, const bt_read_options *options, batten_model **out) {
  const format *found = find_format(text->name);
  if (!found) {
    explain_endings(text->name);
    return BATTEN_UNSUPPORTED;
  }
  BT_TRY(bt_model_create(out));
  (*out)->options = *options;
  (*out)->entity_prefix = found->read == bt_read_iges ? "D" : "#";
  BT_TRY(found->read(text, *out));
  BT_TRY(bt_locate_refusals(text->name, *out));
  return bt_model_finish(*out);
}

static bool is_beyond_ascii(const char *name) {
  for (const char *c = name; c && *c; c++)
    if ((unsigned char)*c >= 0x80)
      return true;
  return false;
}

static bool has_name_beyond_ascii(const batten_model *model) {
  for (size_t i = 0; i < model->entries.count; i++)
    if (is_beyond_ascii(model->entries.items[i].shape.name))
      return true;
  for (size_t i = 0; i < model->assembly.instances.count; i++)
    if (is_beyond_ascii(model->assembly.instances.items[i].name))
      return true;
  return false;
}

/* A guessed code page matters only if it reached a name, or may have spoilt the syntax. */
static batten_status report_guessed_encoding(const bt_text *text, batten_model *model,
                                             batten_status status) {
  char remark[512];
  snprintf(remark, sizeof remark,
           "%.300s:%zu: the text is not UTF-8, and was taken as Windows-1252; if it is in another "
           "script, save it as UTF-8",
           text->name, text->guessed_line);
  if (status == BATTEN_INVALID)
    return bt_invalid("%s (%s)", batten_last_error(), remark);
  return status == BATTEN_OK && has_name_beyond_ascii(model) ? bt_model_warn(model, remark)
                                                             : status;
}

batten_status bt_model_read(const bt_input *input, batten_model **out) {
  *out = NULL;
  bt_saved_locale previous; /* Jansson follows the locale */
  BT_TRY(bt_c_locale_enter(&previous));
  bt_text text;
  batten_status status = input->in_memory
                             ? bt_text_open_memory(&text, input->name, input->bytes, input->size)
                             : bt_text_open_model(&text, input->name);
  if (status == BATTEN_OK)
    status = read_text(&text, &input->options, out);
  if (text.guessed_line)
    status = report_guessed_encoding(&text, *out, status);
  bt_text_close(&text);
  bt_c_locale_leave(previous);
  if (status != BATTEN_OK) {
    batten_model_destroy(*out);
    *out = NULL;
  }
  return status;
}

batten_status batten_model_read(const char *path, batten_model **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(path);
  batten_model *model;
  BT_TRY(bt_model_read(&(bt_input){.name = path}, &model));
  const batten_status status =
      bt_model_make_shapes(model, path, (batten_range){0, model->shape_count});
  if (status == BATTEN_OK)
    *out = model;
  else
    batten_model_destroy(model);
  return status;
}
