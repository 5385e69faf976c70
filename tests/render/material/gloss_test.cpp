// Gloss is filtered: fine relief becomes roughness, bumps lose no light, and rough reflections are blurred.
#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(FilteredGloss);

// A mirror seen face on, with the sun behind the camera. A pixel is 1 wide.
constexpr const char* kSunlitMirror = R"(
image: {width: 12, height: 12, samples: 1}
camera: {position: [0, 50, 0], target: [0, 0, 0], up: [0, 0, -1], projection: orthographic, height: 12}
background: 0
lights: [{type: sun, direction: [0, 1, 0], softness: 0}]
objects: [{type: plane, material: {color: 1, metallic: 1, roughness: 0.1}}]
)";

// At its peak, a highlight is 1 / (4 alpha^2).
double alpha_seen(Isa isa, const Overrides& overrides) {
  return 0.5 / std::sqrt(mean_of(shot(isa, kSunlitMirror, overrides).render().color[0]));
}

TEST_P(FilteredGloss, BumpsBelowAPixelBecomeRoughness) {
  // The distance to the nearest point has a slope of 1, whatever its size.
  for (const std::string size : {"0.1", "0.01"}) {
    const std::string bump = "objects.0.material.bump={texture: {type: voronoi, projection: planar, size: " + size +
                             "}, amount: " + std::to_string(0.2 * std::stod(size)) + "}";
    const double alpha = alpha_seen(GetParam(), {bump});
    EXPECT_GT(alpha, 0.13) << size;
    EXPECT_LT(alpha, 0.21) << size;
  }
}

TEST_P(FilteredGloss, MaskedBumpsRoughenOnlyWhereTheyShow) {
  const auto masked = [&](const std::string& mask) {
    return alpha_seen(GetParam(), {"objects.0.material.bump={amount: 0.01, texture: {type: multiply, a: " + mask +
                                   ", b: {type: noise, size: 0.05}}}"});
  };
  EXPECT_NEAR(masked("0"), 0.01, 1e-3);
  EXPECT_NEAR(masked("0.5") / masked("1"), 0.5, 0.03);
}

TEST_P(FilteredGloss, NormalMapsBelowAPixelBecomeRoughness) {
  // The normals lean to either side, with a slope of 0.2.
  const std::string map =
      "objects.0.material.normal_map={type: checker, colors: [[0.4, 0.5, 1], [0.6, 0.5, 1]], size: ";
  EXPECT_NEAR(alpha_seen(GetParam(), {map + "0.05}"}), 0.2 * std::sqrt(std::numbers::ln2), 0.02);
  // A map of flat normals that are too short roughens nothing.
  EXPECT_NEAR(alpha_seen(GetParam(), {"objects.0.material.normal_map={type: checker, size: 0.05, "
                                      "colors: [[0.5, 0.5, 0.9], [0.5, 0.5, 0.9]]}"}),
              0.01, 1e-3);
}

TEST_P(FilteredGloss, BumpsLoseNoLight) {
  constexpr const char* kFurnace = R"(
image: {width: 16, height: 16, samples: 16}
camera: {position: [0, 0, 5], target: [0, 0, 0], fov: 20}
background: 0.5
lights: []
objects: [{type: sphere, material: {color: 1, bump: {texture: {type: noise, size: 0.15}, amount: 0.1}}}]
)";
  for (const std::string type : {"direct", "path"}) {
    for (const std::string kind : {"transmission", "metallic"}) {
      for (const std::string roughness : {"0", "0.4"}) {
        const Overrides material{"integrator={type: " + type + "}", "objects.0.material." + kind + "=1",
                                 "objects.0.material.roughness=" + roughness};
        EXPECT_NEAR(mean_of(shot(GetParam(), kFurnace, material).render().color[0]), 0.5, 0.01)
            << type << " " << kind << " " << roughness;
      }
    }
  }
}

TEST_P(FilteredGloss, RoughReflectionIsBlurredAsPathTracingBlursIt) {
  // One row of a floor, which reflects the edge of a glowing wall.
  constexpr const char* kFloor = R"(
image: {width: 48, height: 1, samples: 1}
camera: {position: [0, 2, 2], target: [0, 0, 0], projection: orthographic, height: 0.05}
background: 0
lights: []
objects:
  - {type: plane, material: {color: 1, metallic: 1, roughness: 0.35}}
  - {type: box, size: [40, 40, 0.01], translate: [20, 0, -2], material: {color: 0, emission: 1}}
)";
  const Frame truth = shot(best_isa(), kFloor, {"integrator={type: path}", "image.samples=1024"}).render();
  for (const std::string samples : {"1", "4", "auto"}) {
    const Frame frame = shot(GetParam(), kFloor, {"image.samples=" + samples}).render();
    EXPECT_LT(errors_between(frame, truth).rms, 0.05) << samples;
    for (int x = 1; x < 48; x++) EXPECT_NEAR(pixel(frame, x, 0), pixel(frame, x - 1, 0), 0.12) << samples << " " << x;
  }
}

TEST_P(FilteredGloss, SealedRoomReflectsNoSky) {
  constexpr const char* kRoom = R"(
image: {width: 24, height: 24, samples: 1}
camera: {position: [0, 0, 2.5], target: [0, 0, 0], fov: 70}
lights: [{type: point, position: [0, 2, 1], intensity: 4}]
objects:
  - {type: sphere, radius: 0.8}
  - {type: sphere, radius: 0.4, translate: [1.2, 0, 0.8]}
  - {type: subtract, children: [{type: box, size: [7, 7, 7]}, {type: box, size: [6, 6, 6]}]}
)";
  for (const std::string material : {"{specular: 0.05, roughness: 0}", "{specular: 1, roughness: 0.4}",
                                     "{specular: 1, roughness: 0.9}", "{metallic: 1, roughness: 0.6}"}) {
    const auto under = [&](const std::string& sky) {
      return shot(GetParam(), kRoom, {"objects.0.material=" + material, "background=" + sky}).render();
    };
    EXPECT_LT(errors_between(under("100"), under("0")).largest, 1e-4) << material;
  }
}

TEST_P(FilteredGloss, AutoSamplesFindGlitter) {
  // Hammered metal, which reflects the edge of a dark wall.
  constexpr const char* kHammered = R"(
image: {width: 24, height: 56}
camera: {position: [0, 2, 2], target: [0, 0, 0], projection: orthographic, height: 0.7}
background: 1
lights: []
objects:
  - {type: plane, material: {metallic: 1, roughness: 0.1, bump: {texture: {type: noise, size: 0.03}, amount: 0.004}}}
  - {type: box, size: [40, 40, 0.01], translate: [20, 0, -2], material: {color: 0}}
)";
  const auto with = [&](const std::string& samples) {
    return shot(GetParam(), kHammered, {"image.samples=" + samples}).render();
  };
  const Frame truth = with("64");
  EXPECT_LT(errors_between(with("auto"), truth).rms, errors_between(with("8"), truth).rms);
}

}  // namespace
}  // namespace isomarch
