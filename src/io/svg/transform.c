#include "io/svg/transform.h"

typedef enum { MATRIX, TRANSLATE, SCALE, ROTATE, SKEW } function;

enum { MAX_ARGUMENTS = 6 };

/* How a function's arguments fill a list of values. */
typedef struct {
  const char *name;
  function kind;
  int first; /* the place of the first: 1 for a function of y alone */
  int min_count, max_count;
} signature;

static bt_affine make_transform(const signature *form, const double *v, int count) {
  bt_affine map = bt_affine_identity();
  switch (form->kind) {
  case MATRIX: return (bt_affine){{{v[0], v[2], 0, v[4]}, {v[1], v[3], 0, v[5]}, {0, 0, 1, 0}}};
  case TRANSLATE: return bt_affine_translation(v[0], v[1], 0);
  case SCALE:
    if (form->max_count > 1)
      return bt_affine_scaling(v[0], v[count > 1], 1);
    map.rows[form->first][form->first] = v[form->first];
    return map;
  case ROTATE:
    map = bt_affine_compose(bt_affine_translation(v[1], v[2], 0), bt_affine_rotation(v[0]));
    return bt_affine_compose(map, bt_affine_translation(-v[1], -v[2], 0));
  default: break;
  }
  map.rows[0][1] = tan(v[0] * (BT_PI / 180));
  map.rows[1][0] = tan(v[1] * (BT_PI / 180));
  return map;
}

/* In an attribute the case of the letters counts. */
static bool take_exactly(bt_svg_scanner *scanner, const char *word) {
  const bool found = bt_svg_peek(scanner) == *word && strncmp(scanner->at, word, strlen(word)) == 0;
  scanner->at += found ? strlen(word) : 0;
  return found;
}

static batten_status take_attribute_function(bt_svg_scanner *scanner, bt_affine *map) {
  static const signature forms[] = {{"matrix", MATRIX, 0, 6, 6}, {"translate", TRANSLATE, 0, 1, 2},
                                    {"scale", SCALE, 0, 1, 2},   {"rotate", ROTATE, 0, 1, 3},
                                    {"skewX", SKEW, 0, 1, 1},    {"skewY", SKEW, 1, 1, 1},
                                    {NULL, MATRIX, 0, 0, 0}};
  const signature *form = forms;
  while (form->name && !take_exactly(scanner, form->name))
    form++;
  if (!form->name || !bt_svg_take(scanner, '('))
    return bt_svg_expected(scanner, "matrix(, translate(, scale(, rotate(, skewX( or skewY(");
  double values[MAX_ARGUMENTS] = {0};
  int count = form->min_count;
  BT_TRY(bt_svg_numbers(scanner, count, values + form->first));
  if (bt_svg_peek(scanner) != ')') {
    BT_TRY(bt_svg_numbers(scanner, form->max_count - count, values + count));
    count = form->max_count;
  }
  *map = bt_affine_compose(*map, make_transform(form, values, count));
  return bt_svg_take(scanner, ')') ? BATTEN_OK : bt_svg_expected(scanner, "a closing bracket");
}

batten_status bt_svg_transform_attribute(const char *value, bt_affine *map) {
  bt_svg_scanner scanner = bt_svg_scan("transform", value);
  *map = bt_affine_identity();
  take_exactly(&scanner, "none");
  for (; bt_svg_peek(&scanner); bt_svg_take(&scanner, ','))
    BT_TRY(take_attribute_function(&scanner, map));
  return BATTEN_OK;
}

/* Here lengths and angles other than 0 need their units. */
static batten_status take_argument(bt_svg_scanner *scanner, function kind,
                                   const bt_svg_metrics *metrics, double whole, double *value) {
  if (kind == MATRIX || kind == SCALE) {
    if (!bt_svg_take_number(scanner, value))
      return bt_svg_expected(scanner, "a finite number");
    *value /= kind == SCALE && bt_svg_take(scanner, '%') ? 100 : 1;
    return BATTEN_OK;
  }
  bool has_unit = false;
  if (kind == TRANSLATE) {
    bt_svg_scanner ahead = *scanner;
    bt_svg_length length;
    has_unit = bt_svg_take_length(&ahead, &length) && *length.unit->name;
    BT_TRY(bt_svg_take_resolved(scanner, metrics, whole, value));
  } else if (!bt_svg_take_angle(scanner, value, &has_unit)) {
    return bt_svg_expected(scanner, "an angle");
  }
  return has_unit || *value == 0 ? BATTEN_OK : bt_svg_expected(scanner, "a unit");
}

static batten_status take_property_function(bt_svg_scanner *scanner, const bt_svg_metrics *metrics,
                                            const bt_svg_box *box, bt_affine *map) {
  /* Seen from the front, a shift or a scale along z changes nothing. */
  static const signature forms[] = {{"matrix(", MATRIX, 0, 6, 6},
                                    {"translate(", TRANSLATE, 0, 1, 2},
                                    {"translatex(", TRANSLATE, 0, 1, 1},
                                    {"translatey(", TRANSLATE, 1, 1, 1},
                                    {"translatez(", TRANSLATE, 2, 1, 1},
                                    {"translate3d(", TRANSLATE, 0, 3, 3},
                                    {"scale(", SCALE, 0, 1, 2},
                                    {"scalex(", SCALE, 0, 1, 1},
                                    {"scaley(", SCALE, 1, 1, 1},
                                    {"scale3d(", SCALE, 0, 3, 3},
                                    {"rotate(", ROTATE, 0, 1, 1},
                                    {"rotatez(", ROTATE, 0, 1, 1},
                                    {"skew(", SKEW, 0, 1, 2},
                                    {"skewx(", SKEW, 0, 1, 1},
                                    {"skewy(", SKEW, 1, 1, 1},
                                    {NULL, MATRIX, 0, 0, 0}};
  const signature *form = forms;
  while (form->name && !bt_svg_take_word(scanner, form->name))
    form++;
  if (!form->name && strchr(scanner->at, '('))
    return bt_unsupported("of a transform in a style, only the plane functions are followed, and "
                          "neither var() nor calc()");
  if (!form->name)
    return bt_svg_expected(scanner, "a function");
  double values[MAX_ARGUMENTS] = {0};
  int count = 0;
  do {
    const int place = form->first + count;
    BT_TRY(take_argument(scanner, form->kind, metrics, box->size[place == 1], values + place));
    count++;
  } while (count < form->max_count && bt_svg_take(scanner, ','));
  if (count < form->min_count || !bt_svg_take(scanner, ')'))
    return bt_svg_expected(scanner, "a comma or a closing bracket");
  *map = bt_affine_compose(*map, make_transform(form, values, count));
  return BATTEN_OK;
}

batten_status bt_svg_transform_property(const char *value, const bt_svg_metrics *metrics,
                                        const bt_svg_box *box, bt_affine *map) {
  bt_svg_scanner scanner = bt_svg_scan("transform", value);
  *map = bt_affine_identity();
  if (!value || bt_svg_is_word(value, "none"))
    return BATTEN_OK;
  do {
    BT_TRY(take_property_function(&scanner, metrics, box, map));
  } while (bt_svg_peek(&scanner));
  return BATTEN_OK;
}

typedef struct {
  const char *name;
  double share;
  int axis; /* or -1 for either */
} position;

/* NULL if a length stands there, which is skipped. */
static const position *take_position(bt_svg_scanner *scanner) {
  static const position keywords[] = {
      {"center", 0.5, -1}, {"left", 0, 0}, {"right", 1, 0}, {"top", 0, 1}, {"bottom", 1, 1}};
  for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++)
    if (bt_svg_take_word(scanner, keywords[i].name))
      return keywords + i;
  if (!bt_svg_peek(scanner))
    return keywords;
  bt_svg_take_length(scanner, &(bt_svg_length){0});
  return NULL;
}

batten_status bt_svg_transform_origin(const char *value, const bt_svg_metrics *metrics,
                                      const bt_svg_box *box, double origin[2]) {
  bt_svg_scanner scanner = bt_svg_scan("transform-origin", value ? value : "0 0");
  if (strchr(scanner.at, '('))
    return bt_unsupported("var() and calc() are not followed in a transform-origin");
  if (!bt_svg_peek(&scanner))
    return bt_svg_expected(&scanner, "a position");
  bt_svg_scanner starts[2];
  const position *words[2];
  for (int i = 0; i < 2; i++) {
    starts[i] = scanner;
    words[i] = take_position(&scanner);
  }
  bt_svg_take_length(&scanner, &(bt_svg_length){0}); /* along z */
  /* Two keywords may come in either order. */
  const bool is_swapped = words[0] && words[1] && (words[0]->axis == 1 || words[1]->axis == 0);
  for (int i = 0; i < 2; i++) {
    const int axis = is_swapped ? 1 - i : i;
    if (bt_svg_peek(&scanner) || (words[i] && words[i]->axis == 1 - axis))
      return bt_svg_expected(&scanner, "a position");
    if (words[i])
      origin[axis] = words[i]->share == 0 ? 0 : words[i]->share * box->size[axis];
    else
      BT_TRY(bt_svg_take_resolved(starts + i, metrics, box->size[axis], origin + axis));
    origin[axis] += box->corner[axis];
  }
  return BATTEN_OK;
}

batten_status bt_svg_view_box(const char *value, bt_svg_box *box) {
  bt_svg_scanner scanner = bt_svg_scan("viewBox", value);
  BT_TRY(bt_svg_numbers(&scanner, 2, box->corner));
  BT_TRY(bt_svg_numbers(&scanner, 2, box->size));
  if (bt_svg_peek(&scanner))
    return bt_svg_expected(&scanner, "no more than four numbers");
  return box->size[0] < 0 || box->size[1] < 0 ? bt_invalid("viewBox has a negative size")
                                              : BATTEN_OK;
}

/* Sets where the view box lies in the room that it leaves, from 0 to 1 along each axis. */
static bool take_alignment(bt_svg_scanner *scanner, double shares[2]) {
  static const char *const words[2][3] = {{"xMin", "xMid", "xMax"}, {"YMin", "YMid", "YMax"}};
  int places[2] = {0, 0};
  for (int k = 0; k < 2; k++)
    while (places[k] < 3 && !take_exactly(scanner, words[k][places[k]]))
      places[k]++;
  const bool found = places[0] < 3 && places[1] < 3;
  for (int k = 0; k < 2; k++)
    shares[k] = found ? places[k] / 2.0 : 0.5;
  return found;
}

bt_affine bt_svg_fit(const bt_svg_box *view_box, const bt_svg_box *viewport,
                     const char *aspect_ratio) {
  bt_svg_scanner scanner = bt_svg_scan("", aspect_ratio);
  double scales[2] = {viewport->size[0] / view_box->size[0], viewport->size[1] / view_box->size[1]};
  double shares[2] = {0, 0};
  if (!take_exactly(&scanner, "none")) {
    const bool slices = take_alignment(&scanner, shares) && take_exactly(&scanner, "slice");
    scales[0] = slices ? fmax(scales[0], scales[1]) : fmin(scales[0], scales[1]);
    scales[1] = scales[0];
  }
  bt_affine map = bt_affine_scaling(scales[0], scales[1], 1);
  for (int k = 0; k < 2; k++) {
    const double room = (viewport->size[k] / view_box->size[k] - scales[k]) * view_box->size[k];
    map.rows[k][3] = viewport->corner[k] + shares[k] * room - scales[k] * view_box->corner[k];
  }
  return map;
}

bt_affine bt_svg_inverse(const bt_affine *map) {
  const double determinant = bt_svg_determinant(map);
  const double *x = map->rows[0];
  const double *y = map->rows[1];
  const bt_affine linear = {{{y[1] / determinant, -x[1] / determinant, 0, 0},
                             {-y[0] / determinant, x[0] / determinant, 0, 0},
                             {0, 0, 1, 0}}};
  return bt_affine_compose(linear, bt_affine_translation(-x[3], -y[3], 0));
}
