/* describe_drawing STEPS FILE...: prints what is read from each file, as a line of JSON. */
#include "io/model/contents.h"
#include "io/read/readers.h"
#include <stdlib.h>

static int steps_per_span;

static void require(batten_status status) {
  if (status == BATTEN_OK)
    return;
  fprintf(stderr, "%s\n", batten_last_error());
  exit(1);
}

static void print_text(const char *key, const char *text) {
  printf("\"%s\": \"", key);
  for (const char *c = text ? text : ""; *c; c++)
    printf((unsigned char)*c < ' ' || strchr("\"\\", *c) ? "\\u%04x" : "%c", *c);
  printf("\"");
}

static void print_point(const batten_curve *curve, double u) {
  double p[3] = {0};
  require(batten_curve_point(curve, u, p));
  printf("[%.17g, %.17g, %.17g]", p[0], p[1], p[2]);
}

/* At equal steps in each span that has a width, and at the end. */
static void print_points(const batten_curve_desc *desc) {
  batten_curve *curve;
  require(batten_curve_create(desc, &curve));
  const double *knots = desc->u.knots;
  printf(", \"points\": [");
  for (size_t i = (size_t)desc->u.degree; i < desc->u.count; i++) {
    for (int k = 0; knots[i] < knots[i + 1] && k < steps_per_span; k++) {
      print_point(curve, knots[i] + (knots[i + 1] - knots[i]) * k / steps_per_span);
      printf(", ");
    }
  }
  print_point(curve, knots[desc->u.count]);
  printf("]");
  batten_curve_destroy(curve);
}

static void print_shape(const batten_model *model, const bt_model_entry *entry) {
  const bt_pen pen = entry->pen;
  printf("{\"rgb\": %ld, \"width\": %.9g, ", pen.ink.given ? (long)pen.ink.rgb : -1, pen.width);
  print_text("name", entry->shape.name);
  printf(", ");
  print_text("layer", pen.layer ? bt_layers_at(&model->layers, pen.layer)->name : NULL);
  printf(", ");
  print_text("refusal", entry->shape.refusal);
  if (entry->plain_curve)
    print_points(entry->plain_curve);
  printf("}");
}

static void print_model(const batten_model *model) {
  const bt_page page = model->page;
  printf("{\"unit\": [%.17g, %.17g], \"page\": [%.17g, %.17g, %.17g, %.17g], ", page.unit[0],
         page.unit[1], page.corner[0], page.corner[1], page.size[0], page.size[1]);
  print_text("warning", batten_model_warning(model));
  printf(", \"omissions\": {");
  for (size_t i = 0; i < model->omissions.count; i++)
    printf("%s\"%s\": %zu", i ? ", " : "", model->omissions.items[i].what,
           model->omissions.items[i].count);
  printf("}, \"shapes\": [");
  for (size_t i = 0; i < model->entries.count; i++) {
    printf("%s", i ? ", " : "");
    print_shape(model, model->entries.items + i);
  }
  printf("]}\n");
}

int main(int count, char **words) {
  steps_per_span = count > 1 ? (int)strtol(words[1], NULL, 10) : 0;
  for (int i = 2; i < count; i++) {
    batten_model *model;
    require(bt_model_read(&(bt_input){.name = words[i]}, &model));
    print_model(model);
    batten_model_destroy(model);
  }
  return 0;
}
