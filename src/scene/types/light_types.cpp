#include "scene/types/light_types.h"

#include <algorithm>

#include "scene/types/texture_types.h"
#include "world/default_lights.h"

namespace isomarch::table {
namespace {

Light light_of(const Value& node, Light::Kind kind) {
  return {.kind = kind, .radiance = node.get<vec3>("color") * node.get<float>("intensity")};
}

Light lamp_of(const Value& node, Light::Kind kind) {
  Light lamp = light_of(node, kind);
  lamp.softness = node.get<float>("softness");
  lamp.shadows = node.get<bool>("shadows");
  return lamp;
}

Light build_sun(const Value& node) {
  Light sun = lamp_of(node, Light::Kind::sun);
  sun.direction = node.get<dvec3>("direction");
  node["direction"].require(glm::length(sun.direction) > 0, "must not be [0, 0, 0]");
  sun.shadow_distance = node.get<std::optional<double>>("shadow_distance");
  return sun;
}

Light build_point(const Value& node) {
  Light point = lamp_of(node, Light::Kind::point);
  point.position = node.get<dvec3>("position");
  return point;
}

void aim(const Value& node, Light& light) {
  light.position = node.get<dvec3>("position");
  light.target = node.get<dvec3>("target");
  node["target"].require(glm::distance(light.target, light.position) > 0, "must differ from the position");
}

Light build_area(const Value& node) {
  Light area = light_of(node, Light::Kind::area);
  aim(node, area);
  area.size = node.get<dvec2>("size");
  area.shadows = node.get<bool>("shadows");
  return area;
}

Light build_spot(const Value& node) {
  Light spot = lamp_of(node, Light::Kind::spot);
  aim(node, spot);
  spot.angle_degrees = node.get<double>("angle");
  spot.blend = node.get<double>("blend");
  return spot;
}

template <Light::Kind Kind>
Light build_dome(const Value& node) {
  Light dome = light_of(node, Kind);
  dome.occlusion = node.get<float>("occlusion");
  return dome;
}

Group<Light> lights() {
  const Parameters casts{{"shadows", boolean(), "true", "Whether it casts shadows."}};
  const Parameters shadows =
      Parameters{{"softness", non_negative(), "0.05", "A penumbra's width for each unit from what casts it."}} + casts;
  const Parameters target{{"target", vector(3), "[0, 0, 0]", "What it points at."}};
  const Parameters position{{"position", vector(3), kRequired, "Where it is."}};
  const Parameters occlusion{{"occlusion", non_negative(), "0",
                              "Surfaces this near shade each other; 0 is none. `path` traces rays instead."}};
  return {
      "",
      {},
      {
          {"sun", "Parallel light: it adds L x max(n.l, 0) x visibility.",
           Parameters{{"direction", vector(3), "[-0.5, 0.7, 0.4]", "Toward the light."}} + shadows +
               Parameters{{"shadow_distance", positive(), kOptional, "Things farther than this cast no shadow."}},
           build_sun},
          {"point", "As a sun, but from one place, and over the distance squared.", position + shadows, build_point},
          {"spot", "A point light within a cone.",
           position + target +
               Parameters{{"angle", above(0, 180), "30", "From its axis to its edge, in degrees."},
                          {"blend", fraction(), "0.2", "The share of that angle over which it fades out."}} +
               shadows,
           build_spot},
          {"area", "A rectangle whose front has the radiance L. It shows in reflections, and not to the camera.",
           position + target +
               Parameters{{"size", vector(2, positive()), "1", "Its width, which is level, and its height."}} + casts,
           build_area},
          {"ambient", "Light from all sides: it adds L.", occlusion, build_dome<Light::Kind::ambient>},
          {"sky", "The background's light, times L.", occlusion, build_dome<Light::Kind::sky>},
      }};
}

Background build_sky(const Value& node) {
  const Background usual;
  const auto part = [&](std::string_view key) { return node.get<std::optional<vec3>>(key); };
  return {part("zenith").value_or(usual.zenith), part("horizon").value_or(usual.horizon),
          part("ground").value_or(usual.ground)};
}

Background build_atmosphere(const Value& node) { return {.atmosphere = Atmosphere{node.get<float>("haze")}}; }

const Table<Background>& background_types() {
  static const Table<Background> kTable(
      {.noun = "background", .help = "What a ray sees when it meets nothing."},
      {{"",
        {},
        {{"sky",
          "A gradient from the horizon to the zenith, over a plain ground.",
          {{"zenith", color(), kOptional, "Straight up. Blue by default."},
           {"horizon", color(), kOptional, "At the horizon. Pale blue by default."},
           {"ground", color(), kOptional, "Below the horizon. Grey by default."}},
          build_sky},
         {"atmosphere",
          "The Earth's sky under the first `sun`, with its disc. It reddens that sun's light, and colours `fog`.",
          {{"haze", number(0, 100), "1",
            "How much dust and damp the air holds: 0 is none, 1 a clear day, 10 a hazy one."}},
          build_atmosphere}}}});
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

const Table<Fog>& fog_settings() {
  static const Table<Fog> kTable(
      {.noun = "fog", .help = "At height y its density is density x exp(-falloff x y)."},
      {{"color", color(), kOptional,
        "What distant things fade to. By default, the sky's horizon, or an atmosphere's colour that way."},
       {"density", non_negative(), "0.02", "For each unit of length, at y = 0."},
       {"falloff", non_negative(), "0", "How fast it thins with height."},
       {"scattering", fraction(), "0", "The share of what it stops that it scatters, so that lights show as shafts."},
       {"anisotropy", number(-0.99, 0.99), "0", "Above 0 it scatters light onward, and below 0 back."}},
      [](const Value& node) {
        return Fog{node.get<std::optional<vec3>>("color").value_or(node.world().background.horizon),
                   node.get<float>("density"),
                   node.get<float>("falloff"),
                   node.get<float>("scattering"),
                   node.get<float>("anisotropy"),
                   node.world().background.atmosphere && !node["color"].present()};
      });
  return kTable;
}

Type background() { return either({color(), node(background_types), node(texture_types)}); }

Background build_background(const Value& value) {
  if (value.is(background_types())) return background_types().build(value);
  if (value.is(texture_types())) return {.map = build_paint(value)};
  const auto plain = value.as<vec3>();
  return {plain, plain, plain};
}

void light_atmosphere(const Value& scene, World& world) {
  if (!world.background.atmosphere) return;
  if (!world.lights) world.lights = outdoor_lights();
  const auto sun = std::ranges::find(*world.lights, Light::Kind::sun, &Light::kind);
  scene["background"].require(sun != world.lights->end(), "an atmosphere needs a sun: add {type: sun} to 'lights'");
  world.background.atmosphere->sun_direction = sun->direction;
  world.background.atmosphere->sun_radiance = sun->radiance;
}

}  // namespace isomarch::table
