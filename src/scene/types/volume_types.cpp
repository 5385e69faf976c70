#include "scene/types/volume_types.h"

#include "scene/types/shape_types.h"
#include "scene/types/texture_types.h"
#include "texture/field/field_texture.h"

namespace isomarch::table {
namespace {

Volume build_cloud(const Value& node) {
  Volume cloud{.shape = build_shape(node["shape"]),
               .edge = node.get<std::optional<float>>("edge"),
               .extinction = node.get<std::optional<float>>("extinction"),
               .color = node.get<vec3>("color"),
               .lighting = node.get<Volume::Lighting>("lighting"),
               .coverage = node.get<std::optional<float>>("coverage"),
               .size = node.get<std::optional<float>>("size"),
               .seed = node.get<uint32_t>("seed"),
               .flat_base = node.get<bool>("flat_base")};
  const Value density = node["density"];
  if (!density.present()) return cloud;
  for (const std::string_view key : {"coverage", "size", "seed", "flat_base"}) {
    node[key].require(!node[key].given(), "shapes the default billows, so it cannot go with `density`");
  }
  cloud.density = build_paint(density.as_data());
  try {
    field_bounds({*cloud.density});
  } catch (const InputError& error) {
    density.fail_with(error);
  }
  return cloud;
}

}  // namespace

const Table<Volume>& volume_types() {
  static const Table<Volume> kTable(
      {.noun = "volume", .help = "Light is dimmed by exp(-integral of `extinction` x density)."},
      {{"Volumes",
        {},
        {{"cloud",
          "A cloud of any shape.",
          {{"shape", node(shape_types), kRequired, "The cloud lies inside it."},
           {"density", paint(non_negative()), kOptional, "By default, billowy noise between 0 and 1."},
           {"edge", non_negative(), kOptional,
            "The depth over which the density fades in. By default 0 for a number, and else a share of the shape's "
            "thickness."},
           {"extinction", non_negative(), kOptional, "Per unit length. By default 20 over the shape's thickness."},
           {"color", color(), "1", "Of the light that it scatters."},
           {"lighting",
            choice<Volume::Lighting>({{"auto", Volume::Lighting::automatic},
                                      {"derivative", Volume::Lighting::derivative},
                                      {"gradient", Volume::Lighting::gradient},
                                      {"marched", Volume::Lighting::marched}}),
            "auto", "`auto` is `derivative` for up to two lights, the zenith included, and else `gradient`."},
           {"coverage", fraction(), kOptional,
            "How much of the shape the billows fill. By default 0.9 of a compact shape and 0.35 of a sheet."},
           {"size", positive(), kOptional, "Of the largest billows. By default it follows the shape's thickness."},
           {"seed", integer(0, 4294967295.0), "0", "Picks other billows."},
           {"flat_base", boolean(), "false", "Gives the billows a cumulus's level underside."}},
          build_cloud}}}});
  return kTable;
}

}  // namespace isomarch::table
