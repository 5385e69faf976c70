// Glass that touches or overlaps other glass, and the shadows of glass.
#include <fmt/core.h>

#include "each_isa.h"
#include "field/random_tree.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Interfaces);

double reflectance(double from, double to) { return std::pow((from - to) / (from + to), 2); }

// From `near` to `far` along z.
std::string slab(double near, double far, double ior, double absorption) {
  return fmt::format(
      "{{type: box, size: [2, 2, {}], translate: [0, 0, {}], "
      "material: {{color: 1, transmission: 1, roughness: 0, ior: {}, absorption: {}}}}}",
      near - far, (near + far) / 2, ior, absorption);
}

double light_through(Isa isa, const std::string& objects, bool paths) {
  const std::string scene = fmt::format(R"(
image: {{width: 33, height: 33, samples: {}}}
integrator: {{type: {}, bounces: 12}}
camera: {{position: [0, 0, 5], target: [0, 0, 0], fov: 20}}
background: 0
lights: []
objects: [{{type: box, size: [1, 1, 0.1], translate: [0, 0, -3], material: {{color: 0, emission: 1}}}}, {}])",
                                        paths ? 1024 : 1, paths ? "path" : "direct", objects);
  return shot(isa, scene).probe_pixel(16, 16).color.x;
}

TEST_P(Interfaces, TheLaterObjectOwnsAnOverlap) {
  for (unsigned seed = 0; seed < 12; seed++) {
    RandomTrees random(seed);
    const double overlap = std::array{0.0, 0.002, 0.3}[seed % 3];
    const double front_ior = random.between(1.2, 1.7);
    const double back_ior = random.between(1.2, 1.7);
    const std::string front = slab(1, -overlap, front_ior, 0);
    const std::string back = slab(0, -1, back_ior, 1);
    const bool back_is_later = seed / 3 % 2 == 0;
    const double faces =
        (1 - reflectance(1, front_ior)) * (1 - reflectance(front_ior, back_ior)) * (1 - reflectance(back_ior, 1));
    const std::string objects = back_is_later ? front + ", " + back : back + ", " + front;
    EXPECT_NEAR(light_through(GetParam(), objects, seed >= 6), faces * std::exp(back_is_later ? -1 : overlap - 1), 0.01)
        << objects;
  }
}

TEST_P(Interfaces, GlassWithinGlassOfTheSameIndexCannotBeSeen) {
  const std::string ball =
      "{type: sphere, radius: 0.4, translate: [0.3, 0, 0], material: {color: 1, transmission: 1, roughness: 0}}";
  for (const bool paths : {false, true}) {
    EXPECT_NEAR(light_through(GetParam(), slab(1, -1, 1.5, 0) + ", " + ball, paths), 0.96 / 1.04, 0.02);
  }
}

TEST_P(Interfaces, ADrinkThatTouchesItsGlassHasItsColour) {
  const std::string scene = R"(
image: {width: 161, height: 91}
camera: {position: [0, 0, 6], target: [0, 0, 0], fov: 25}
background: 1
lights: []
objects:
  - type: subtract
    material: {color: 1, transmission: 1, roughness: 0}
    children: [{type: cylinder, radius: 0.6, height: 2}, {type: cylinder, radius: 0.5, height: 2, translate: [0, 0.2, 0]}]
  - {type: cylinder, radius: 0.5, height: 1.3, translate: [0, -0.15, 0],
     material: {color: 1, transmission: 1, roughness: 0, ior: 1.33, absorption: [0, 3, 3]}})";
  for (const Overrides& overrides : {Overrides{}, Overrides{"integrator.type=path", "image.samples=1024"}}) {
    const auto color = shot(GetParam(), scene, overrides).probe_pixel(80, 45).color;
    EXPECT_NEAR(color.x, 1, 0.02);
    EXPECT_NEAR(color.y, 0.043 + 0.915 * std::exp(-3), 0.02);
  }
}

TEST_P(Interfaces, APaneCastsAShadowOfWhatItLetsThrough) {
  const auto floor_under = [&](const std::string& light, const std::string& material) {
    return shot(GetParam(), fmt::format(R"(
image: {{width: 65, height: 65}}
camera: {{position: [0, 1, 5], target: [0, 0, 0]}}
background: 0
lights: [{}]
objects: [{{type: plane}}, {{type: box, size: [3, 0.5, 3], translate: [0, 2, 0], material: {{{}}}}}])",
                                        light, material))
        .probe_pixel(32, 32)
        .color;
  };
  for (const std::string light :
       {"type: sun, direction: [0, 1, 0]", "type: point, position: [0, 6, 0]", "type: area, position: [0, 6, 0]"}) {
    const double open = floor_under("{shadows: false, " + light + "}", "color: 1").x;
    const auto tinted =
        floor_under("{" + light + "}", "color: [1, 0.5, 1], transmission: 1, roughness: 0, absorption: [0, 0, 2]");
    EXPECT_NEAR(tinted.x / open, 0.96 / 1.04, 0.01) << light;
    EXPECT_NEAR(tinted.y / open, 0.5 * 0.96 / 1.04, 0.01) << light;
    EXPECT_NEAR(tinted.z / open, std::exp(-1) * 0.96 / 1.04, 0.01) << light;
    EXPECT_EQ(floor_under("{" + light + "}", "color: 1").x, 0) << light;
  }
}

}  // namespace
}  // namespace isomarch
