#include "io/svg/clip.h"

/* Of the region's size. Programs round a page and what fills it to different digits. */
#define EDGE_TOLERANCE 1e-3

/* Of a side. It only has to pass the rounding of relative coordinates. */
#define PARALLEL_TOLERANCE 1e-6

/* In bytes of attributes. A larger shape is no mere frame, and is not traced each time it clips. */
enum { MAX_FRAME_SIZE = 512 };

static bt_svg_clip clip_to_sides(bt_svg_clip_kind kind, const double corner[2],
                                 const double first[2], const double second[2],
                                 const bt_affine *placement) {
  const bt_affine sides = {
      {{first[0], second[0], 0, corner[0]}, {first[1], second[1], 0, corner[1]}, {0, 0, 1, 0}}};
  const bt_affine placed = bt_affine_compose(*placement, sides);
  return (bt_svg_clip){kind, isnormal(bt_svg_determinant(&placed)), bt_svg_inverse(&placed), NULL};
}

bt_svg_clip bt_svg_clip_to_box(bt_svg_clip_kind kind, const bt_svg_box *box,
                               const bt_affine *placement) {
  return clip_to_sides(kind, box->corner, (double[]){box->size[0], 0}, (double[]){0, box->size[1]},
                       placement);
}

static void clip_to_figure(const bt_figure *figure, const bt_affine *placement, bt_svg_clip *clip) {
  const bt_figure_segment *sides = figure->segments.items;
  if (figure->ends.count != 1 || figure->segments.count < 3 || figure->segments.count > 4)
    return;
  for (size_t i = 0; i < figure->segments.count; i++)
    if (sides[i].degree != 1)
      return;
  const double *corner = sides[0].points[0];
  double first[2], second[2];
  double gap = 0;
  for (int k = 0; k < 2; k++) {
    first[k] = sides[0].points[1][k] - corner[k];
    second[k] = sides[2].points[1][k] - corner[k];
    gap += fabs(sides[1].points[1][k] - sides[0].points[1][k] - second[k]);
    gap += figure->segments.count == 4 ? fabs(sides[3].points[1][k] - corner[k]) : 0;
  }
  if (gap <= PARALLEL_TOLERANCE * hypot(second[0], second[1]))
    *clip = clip_to_sides(clip->kind, corner, first, second, placement);
}

/* Takes the element's transform into the placement. False if that is not all there is to it. */
static bool enter(const bt_svg_document *document, const bt_svg_element *element,
                  bt_affine *placement) {
  bt_affine map;
  if (!element || element->size > MAX_FRAME_SIZE ||
      bt_svg_value(document, element, BT_SVG_CLIP_PATH) ||
      bt_svg_transform_attribute(bt_svg_value(document, element, BT_SVG_TRANSFORM), &map) !=
          BATTEN_OK)
    return false;
  *placement = bt_affine_compose(*placement, map);
  return true;
}

batten_status bt_svg_clip_to_path(const bt_svg_source *source, const bt_affine *placement,
                                  bt_figure *figure, bt_svg_clip *clip) {
  const bt_svg_document *document = source->document;
  const bt_svg_element *path = bt_svg_url_target(document, source->style->values[BT_SVG_CLIP_PATH]);
  bt_affine map = *placement;
  *clip = (bt_svg_clip){.kind = BT_SVG_CLIPPING_PATH};
  if (!enter(document, path, &map) || bt_svg_end(document, path) != path + 2 ||
      bt_svg_is_word(bt_svg_value(document, path, BT_SVG_CLIP_PATH_UNITS), "objectboundingbox"))
    return BATTEN_OK;
  bt_svg_source frame = {document, path + 1, NULL, source->metrics};
  if (frame.element->tag == BT_SVG_USE) {
    double shift[2] = {0};
    if (!enter(document, frame.element, &map) ||
        bt_svg_read_pair(&frame, BT_SVG_X, shift) != BATTEN_OK)
      return BATTEN_OK;
    map = bt_affine_compose(map, bt_affine_translation(shift[0], shift[1], 0));
    frame.element = bt_svg_target(document, frame.element);
  }
  if (!enter(document, frame.element, &map) || !bt_svg_is_shape(frame.element->tag))
    return BATTEN_OK;
  const batten_status status = bt_svg_trace(&frame, figure);
  if (status == BATTEN_OK)
    clip_to_figure(figure, &map, clip);
  return status == BATTEN_NO_MEMORY ? status : BATTEN_OK;
}

const bt_svg_clip *bt_svg_find_cutting_clip(const bt_svg_clip *clip, const bt_figure *figure,
                                            const bt_affine *placement) {
  for (; clip && clip->is_parallelogram; clip = clip->outer) {
    const bt_affine map = bt_affine_compose(clip->to_unit_square, *placement);
    bt_figure_bounds bounds = {{0, 0}, {1, 1}};
    bt_figure_add_bounds(figure, &map, &bounds);
    if (bt_min(bounds.low[0], bounds.low[1]) < -EDGE_TOLERANCE ||
        bt_max(bounds.high[0], bounds.high[1]) > 1 + EDGE_TOLERANCE)
      break;
  }
  return clip;
}
