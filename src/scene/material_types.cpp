#include "scene/material_types.h"

#include "scene/texture_types.h"

namespace isomarch::table {

const Table<Material>& material_types() {
  static const Table<Material> kTable(
      {.noun = "material",
       .help = "With the defaults a surface is purely diffuse: a pixel is emission + color x (the sum of the lights).",
       .section = "materials",
       .most_nodes = 1},
      {{"color", paint(), "0.8", "The share of light that it scatters."},
       {"emission", paint(), "0", "The light that it gives off."}},
      [](const Value& node) {
        return Material{.color = build_paint(node["color"]), .emission = build_paint(node["emission"])};
      });
  return kTable;
}

int material_index(const Value& node) {
  return node.cached([&] {
    std::vector<Material>& materials = node.world().materials;
    materials.push_back(material_types().build(node));
    return static_cast<int>(materials.size()) - 1;
  });
}

}  // namespace isomarch::table
