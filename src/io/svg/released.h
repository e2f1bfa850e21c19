/* Which indices release 0.1 gave to an element, so that shapes keep theirs.
 *
 * That release knew attributes and absolute lengths alone. It drew every branch of a switch, and
 * whatever a `use` named. It gave one index to an element that it refused, with all inside. */
#ifndef BT_SVG_RELEASED_H
#define BT_SVG_RELEASED_H

#include "io/svg/shapes.h"

/* Whether it drew the element, if it drew the parent, or the `use` that names the element. */
bool bt_svg_release_drew(const bt_svg_document *document, const bt_svg_element *element,
                         bool is_target);

/* Of an element that it drew. Faults in a shape's own geometry are left to the next call. */
bool bt_svg_release_refused(const bt_svg_document *document, const bt_svg_element *element);

/* Traces a shape as it did. A failure stands for a refusal. */
batten_status bt_svg_release_trace(const bt_svg_document *document, const bt_svg_element *element,
                                   bt_figure *figure);

#endif
