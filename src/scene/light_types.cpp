#include "scene/light_types.h"

namespace isomarch::table {
namespace {

Light light_of(const Value& node, Light::Kind kind) {
  return {.kind = kind, .radiance = node.get<vec3>("color") * node.get<float>("intensity")};
}

Light build_sun(const Value& node) {
  Light sun = light_of(node, Light::Kind::sun);
  sun.direction = node.get<dvec3>("direction");
  node["direction"].require(glm::length(sun.direction) > 0, "must not be [0, 0, 0]");
  sun.softness = node.get<float>("softness");
  sun.shadows = node.get<bool>("shadows");
  sun.shadow_distance = node.get<std::optional<double>>("shadow_distance");
  return sun;
}

Group<Light> lights() {
  return {"",
          {},
          {
              {"sun",
               "Parallel light: it adds L x max(n.l, 0) x visibility.",
               {{"direction", vector(3), "[-0.5, 0.7, 0.4]", "Toward the light."},
                {"softness", non_negative(), "0.05", "A penumbra's width for each unit from what casts it."},
                {"shadows", boolean(), "true", "Whether it casts shadows."},
                {"shadow_distance", positive(), kOptional, "Things farther than this cast no shadow."}},
               build_sun},
              {"ambient",
               "Light from all sides: it adds L.",
               {},
               [](const Value& node) { return light_of(node, Light::Kind::ambient); }},
          }};
}

Background build_sky(const Value& node) {
  const Background usual;
  const auto part = [&](std::string_view key) { return node.get<std::optional<vec3>>(key); };
  return {part("zenith").value_or(usual.zenith), part("horizon").value_or(usual.horizon),
          part("ground").value_or(usual.ground)};
}

const Table<Background>& background_types() {
  static const Table<Background> kTable({.noun = "background", .help = "What a ray sees when it meets nothing."},
                                        {{"",
                                          {},
                                          {{"sky",
                                            "A gradient from the horizon to the zenith, over a plain ground.",
                                            {{"zenith", color(), kOptional, "Straight up. Blue by default."},
                                             {"horizon", color(), kOptional, "At the horizon. Pale blue by default."},
                                             {"ground", color(), kOptional, "Below the horizon. Grey by default."}},
                                            build_sky}}}});
  return kTable;
}

}  // namespace

const Table<Light>& light_types() {
  static const Table<Light> kTable(
      {.noun = "light",
       .help = "L is a light's colour times its intensity.",
       .common = {{"color", color(), "1", "Its colour."},
                  {"intensity", non_negative(), "1", "What the colour is multiplied by."}}},
      {lights()});
  return kTable;
}

Type background() { return either({color(), node(background_types)}); }

Background build_background(const Value& value) {
  if (value.is(background_types())) return background_types().build(value);
  const auto plain = value.as<vec3>();
  return {plain, plain, plain};
}

}  // namespace isomarch::table
