// Glass that is far thinner than a pixel, against the laws of Snell and Fresnel.
#include <fmt/core.h>

#include "each_isa.h"
#include "field/random_tree.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(ThinGlass);

constexpr const char* kGlass = "material: {color: 1, transmission: 1, roughness: 0}";

double reflectance(double degrees) {
  const double cosine = std::cos(radians(degrees));
  const double inside = std::sqrt(1 - (1 - cosine * cosine) / 2.25);
  return (std::pow((cosine - 1.5 * inside) / (cosine + 1.5 * inside), 2) +
          std::pow((1.5 * cosine - inside) / (1.5 * cosine + inside), 2)) /
         2;
}

// Through a pile of parallel faces, with all their reflections (Stokes).
double transmittance(int faces, double degrees) {
  const double r = reflectance(degrees);
  return (1 - r) / (1 + (faces - 1) * r);
}

// A narrow view along -z, at a glowing patch that only an unbent ray finds. It is as large as the view.
double light_through(Isa isa, const std::string& objects, int side, bool paths) {
  const std::string scene = fmt::format(R"(
image: {{width: {0}, height: {0}, samples: {1}}}
integrator: {{type: {2}, bounces: 16}}
camera: {{position: [0, 0, 5], target: [0, 0, 0], fov: 40}}
background: 0
lights: []
objects: [{{type: box, size: [0.9, 0.9, 0.1], translate: [0, 0, -4], material: {{color: 0, emission: 1}}}}, {3}])",
                                        side, paths ? 512 : 1, paths ? "path" : "direct", objects);
  return shot(isa, scene).probe_pixel(side / 2, side / 2).color.x;
}

TEST_P(ThinGlass, PanesBubblesAndGapsPassWhatFresnelSays) {
  const unsigned seeds = is_thorough(GetParam()) ? 48 : 8;
  for (unsigned seed = 0; seed < seeds; seed++) {
    RandomTrees random(seed);
    const double thin = std::array{2e-4, 2e-4, 1e-3, 0.01}[random.below(4)];
    const double degrees = random.between(0, 50);
    const std::string turned = fmt::format("rotate: [0, {}, {}], {}", degrees, random.between(0, 360), kGlass);
    const auto pair = [&](double thickness) {
      return fmt::format(
          "{{type: mirror, axes: [z], child: {{type: box, size: [2, 2, {}], translate: [0, 0, {}]}}, {}}}", thickness,
          (thickness + thin) / 2, turned);
    };
    const std::array<std::pair<std::string, double>, 4> cases{{
        {fmt::format("{{type: box, size: [2, 2, {}], {}}}", thin, turned), transmittance(2, degrees)},
        {fmt::format("{{type: shell, thickness: {}, child: {{type: sphere}}, {}}}", thin, turned), transmittance(4, 0)},
        {pair(0.05), transmittance(4, degrees)},
        {pair(thin), transmittance(4, degrees)},
    }};
    const auto& [objects, expected] = cases[seed % 4];
    const int side = std::array{33, 91, 721}[random.below(3)];
    EXPECT_NEAR(light_through(GetParam(), objects, side, seed / 4 % 2 == 1), expected, 0.025) << side << objects;
  }
}

TEST_P(ThinGlass, AGapReflectsTotallyPastTheCriticalAngle) {
  for (const bool paths : {false, true}) {
    const auto split_cube = [&](double degrees) {
      return light_through(GetParam(),
                           fmt::format("{{type: subtract, {}, children: [{{type: box, size: 2}}, "
                                       "{{type: box, size: [9, 9, 0.0002], rotate: [0, {}, 0]}}]}}",
                                       kGlass, degrees),
                           33, paths);
    };
    EXPECT_GT(split_cube(20), 0.8);  // the critical angle is 41.8 degrees
    EXPECT_LT(split_cube(44), 0.01);
  }
}

TEST_P(ThinGlass, ABubbleShowsWhatIsBehindItUndistorted) {
  const Frame frame = shot(GetParam(), fmt::format(R"(
image: {{width: 160, height: 90, samples: 1}}
camera: {{position: [0, 0, 5], target: [0, 0, 0]}}
background: 0
lights: []
objects:
  - {{type: box, size: [40, 40, 1], translate: [0, 0, -4], material: {{color: 0, emission: {{type: checker, axis: z}}}}}}
  - {{type: shell, thickness: 0.001, child: {{type: sphere}}, {}}})",
                                                   kGlass))
                          .render();
  for (int y = 34; y < 43; y++) {
    for (int x = 0; x < 9; x++) {
      EXPECT_NEAR(pixel(frame, 82 + x, y), 0.85, 0.02) << x << " " << y;
      EXPECT_NEAR(pixel(frame, 77 - x, y), 0, 0.02) << x << " " << y;
    }
  }
}

}  // namespace
}  // namespace isomarch
