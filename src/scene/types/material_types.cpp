#include "scene/types/material_types.h"

#include "scene/types/texture_types.h"

namespace isomarch::table {
namespace {

Type bump() {
  return record({{"texture", paint(number()), kRequired, "The height."},
                 {"amount", number(), "0.02", "The length that a height of 1 stands for."}});
}

Material build_material(const Value& node) {
  const auto data = [](const Value& value) { return build_paint(value.as_data()); };
  Material material{.color = build_paint(node["color"]),
                    .emission = build_paint(node["emission"]),
                    .specular = data(node["specular"]),
                    .roughness = data(node["roughness"]),
                    .metallic = data(node["metallic"]),
                    .transmission = data(node["transmission"]),
                    .ior = data(node["ior"]),
                    .absorption = build_paint(node["absorption"])};
  if (node["bump"].present()) {
    material.bump = data(node["bump"]["texture"]);
    material.bump_amount = node["bump"].get<float>("amount");
  }
  if (node["normal_map"].present()) material.normal_map = data(node["normal_map"]);
  material.shadow_catcher = node.get<bool>("shadow_catcher");
  return material;
}

}  // namespace

const Table<Material>& material_types() {
  static const Table<Material> kTable(
      {.noun = "material",
       .help = "With the defaults a surface is purely diffuse: a pixel is emission + color x (the sum of the lights).",
       .section = "materials",
       .most_nodes = 1},
      {{"color", paint(), "0.8", "The share of light that it scatters; the tint of a metal or of glass."},
       {"emission", paint(), "0", "The light that it gives off."},
       {"specular", paint(fraction()), "0", "How much of a clear coat it has, which reflects as `ior` says."},
       {"roughness", paint(fraction()), "0.5", "Of the coat, the metal or the glass: GGX's alpha is its square."},
       {"metallic", paint(fraction()), "0", "1 is a metal, and with `roughness: 0` a mirror."},
       {"transmission", paint(fraction()), "0", "1 is glass."},
       {"ior", paint(number(0.1, 10)), "1.5", "The index of refraction."},
       {"absorption", paint(), "0", "Glass lets through exp(-absorption x distance)."},
       {"bump", bump(), kOptional, "Shades the surface as if it had moved out by amount x texture."},
       {"normal_map", node(texture_types), kOptional, "Normals in tangent space: red is along u, and green is up."},
       {"shadow_catcher", boolean(), "false",
        "The camera sees only the shadows on it: as alpha under `image.transparent`, and else on the background."}},
      build_material);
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
