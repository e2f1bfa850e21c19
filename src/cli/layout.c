#include "cli/layout.h"

/* How much longer a step along y is than one along x. */
static double aspect_of(const bt_page *page) {
  return page->unit[0] > 0 ? page->unit[1] / page->unit[0] : 1;
}

cli_page_map cli_map_to_page(const bt_assembly_source *source, const bt_page *page,
                             const cli_mesh_settings *settings) {
  const bt_page *own = &source->model->page;
  const double stretch = own->unit[0] > 0 ? aspect_of(own) / aspect_of(page) : 1;
  const double y_scale = source->scale * stretch;
  if (!settings->format->has_page || own->y_down == page->y_down)
    return (cli_page_map){{source->scale, y_scale}, 0};
  const double bottom = (own->corner[1] + own->size[1]) * y_scale;
  return (cli_page_map){{source->scale, -y_scale}, bottom};
}

bt_page cli_output_page(const batten_assembly *assembly, const cli_mesh_settings *settings) {
  const bt_page *first = &assembly->sources.items->model->page;
  const double unit = batten_assembly_unit(assembly);
  const bool is_dxf = settings->format->write_scene == bt_write_dxf;
  const bool is_as_read = settings->options.unit == 0;
  bt_page page = {.unit = {unit, unit * (is_as_read && !is_dxf ? aspect_of(first) : 1)},
                  .y_down = first->y_down && !is_dxf,
                  .is_scalable = first->is_scalable && is_as_read};
  for (size_t i = 0; i < assembly->sources.count; i++)
    if (!page.y_down || assembly->sources.items[i].model->page.size[0] == 0)
      return page;
  for (size_t i = 0; i < assembly->sources.count; i++) {
    const bt_assembly_source *source = assembly->sources.items + i;
    const cli_page_map map = cli_map_to_page(source, &page, settings);
    for (int c = 0; c < 2; c++) {
      const double corner = source->model->page.corner[c] * map.scale[c];
      const double size = source->model->page.size[c] * map.scale[c];
      const double least = i == 0 ? corner : bt_min(corner, page.corner[c]);
      const double before = i == 0 ? 0 : page.corner[c] - least + page.size[c];
      page.size[c] = bt_max(corner - least + size, before);
      page.corner[c] = least;
    }
  }
  return page;
}
