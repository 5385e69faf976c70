// Coats, metals, mirrors, glass and relief, and the footprints that bounce off them.
#include "each_isa.h"
#include "render/shot.h"
#include "render/transport/spawn_kernels.h"

namespace isomarch {
namespace {

// A slab 1 thick, seen face on against white.
constexpr const char* kSlab = R"(
image: {width: 33, height: 33, samples: 1}
camera: {position: [0, 0, 9], target: [0, 0, 0], projection: orthographic, height: 0.33}
background: 1
lights: []
objects:
  - {type: box, size: [9, 9, 1], material: {color: 1, roughness: 0}}
  - {type: sphere, translate: [50, 0, 0]}
)";

vec3 middle_of_slab(Isa isa, const std::string& material, Overrides more = {}) {
  more.push_back("objects.0.material=" + material);
  return shot(isa, kSlab, more).probe_pixel(16, 16).color;
}

ISOMARCH_SUITE_ON_EACH_ISA(Materials);

TEST_P(Materials, CoatReflectsAsFresnelSays) {
  EXPECT_NEAR(middle_of_slab(GetParam(), "{color: 0, specular: 1, roughness: 0}").x, 0.04, 1e-4);
  EXPECT_NEAR(middle_of_slab(GetParam(), "{color: 0, specular: 0.5, roughness: 0, ior: 3}").x, 0.125, 1e-4);
  // At Brewster's angle only the light that is polarised across the plane of incidence is reflected.
  EXPECT_NEAR(middle_of_slab(GetParam(), "{color: 0, specular: 1, roughness: 0}", {"objects.0.rotate=[0, 56.31, 0]"}).x,
              0.5 * std::pow(1.25 / 3.25, 2), 1e-3);
}

TEST_P(Materials, MetalTintsWhatItReflects) {
  const vec3 seen = middle_of_slab(GetParam(), "{color: [0.9, 0.5, 0.1], metallic: 1, roughness: 0}",
                                   {"objects.1={type: sphere, translate: [0, 0, 12], material: {emission: 3}}"});
  EXPECT_LT(glm::distance(seen, vec3(2.7, 1.5, 0.3)), 1e-3);
}

// The floor is black, and the view holds only it and its image. All the light is beneath it.
TEST_P(Materials, NoLightLeaksThroughTheFootOfAMirror) {
  for (const std::string floor : {"{type: plane", "{type: box, size: [20, 1, 20], translate: [0, -0.5, 0]"}) {
    const Frame frame = shot(GetParam(), kSlab,
                             {"background={type: sky, zenith: 0, horizon: 0, ground: 1}", "camera.position=[3, 8, 6]",
                              "camera.target=[0, 0, 0.5]", "objects.0.material.metallic=1",
                              "objects.1={type: union, children: [" + floor +
                                  ", material: {color: 0}}, "
                                  "{type: box, size: [20, 1, 20], translate: [0, -1.2, 0], material: {emission: 1}}]}"})
                            .render();
    EXPECT_LT(std::ranges::max(frame.color[0]), 1e-3) << floor;
  }
}

TEST_P(Materials, BouncesLimitTheReflections) {
  // Between two mirrors that glow, each reflection adds half as much as the last.
  const std::string mirror = "{color: 0.5, emission: 1, metallic: 1, roughness: 0}";
  for (const std::string type : {"direct", "path"}) {
    const auto seen = [&](int bounces) {
      return middle_of_slab(GetParam(), mirror,
                            {"background=0", "objects.1={type: box, translate: [0, 0, 12], material: " + mirror + "}",
                             "integrator={type: " + type + ", bounces: " + std::to_string(bounces) + "}"})
          .x;
    };
    // The last ray of a path finds what glows, as it finds the sky.
    EXPECT_NEAR(seen(0), type == "path" ? 1.5 : 1, 0.01) << type;
    EXPECT_NEAR(seen(1), type == "path" ? 1.75 : 1.5, 0.01) << type;
  }
}

TEST_P(Materials, HighlightIsGgx) {
  for (const double roughness : {0.2, 0.35}) {
    for (const double tilt : {0.0, 0.1}) {
      const std::string sun =
          "lights=[{type: sun, softness: 0, direction: [" + std::to_string(std::tan(2 * tilt)) + ", 0, 1]}]";
      const double squared = std::pow(roughness, 4);
      const double facets = squared / std::pow(1 + (squared - 1) * std::pow(std::cos(tilt), 2), 2);
      const vec3 seen = middle_of_slab(
          GetParam(), "{color: 1, metallic: 1, roughness: " + std::to_string(roughness) + "}", {"background=0", sun});
      EXPECT_NEAR(seen.x / (facets / 4), 1, 0.03) << roughness << " " << tilt;
    }
  }
}

TEST_P(Materials, HighlightSmallerThanAPixelKeepsItsLight) {
  const auto light = [&](const std::string& shift) {
    const Overrides ball{"background=0", "camera.height=2.2", "lights=[{type: sun, softness: 0, direction: [0, 0, 1]}]",
                         "objects.0={type: sphere, material: {color: 1, metallic: 1, roughness: 0}}",
                         "objects.0.translate=[" + shift + ", " + shift + ", 0]"};
    return mean_of(shot(GetParam(), kSlab, ball).render().color[0]) * 2.2 * 2.2;
  };
  // A mirror ball scatters evenly: it shows a quarter of what a white disc of its size would.
  for (const char* shift : {"0", "0.015", "0.033"}) EXPECT_NEAR(light(shift), std::numbers::pi / 4, 0.04) << shift;
}

TEST_P(Materials, GlassAbsorbsOverItsThickness) {
  for (const std::string type : {"direct", "path"}) {
    const vec3 seen =
        middle_of_slab(GetParam(), "{color: 1, transmission: 1, roughness: 0, ior: 1, absorption: [0, 0.5, 2]}",
                       {"integrator={type: " + type + "}"});
    EXPECT_LT(glm::distance(seen, vec3(1, std::exp(-0.5), std::exp(-2))), 0.005) << type;
  }
  EXPECT_NEAR(middle_of_slab(GetParam(), "{color: 0.6, transmission: 1, roughness: 0, ior: 1}").x, 0.6, 1e-3);
  EXPECT_NEAR(middle_of_slab(GetParam(), "{color: 1, transmission: 1, roughness: 0}").x, 1, 1e-3);
}

TEST_P(Materials, GlassObeysSnellsLaw) {
  // Behind the tilted slab, a wall glows where x is above 0. Its edge is seen moved sideways.
  for (const std::string type : {"direct", "path"}) {
    for (const double ior : {1.33, 1.9}) {
      const Frame frame =
          shot(GetParam(), kSlab,
               {"image={width: 200, height: 4, samples: 16}", "camera.height=0.02", "background=0",
                "objects.0.rotate=[0, 40, 0]", "integrator={type: " + type + ", bounces: 2}",
                "objects.0.material={color: 1, transmission: 1, roughness: 0, ior: " + std::to_string(ior) + "}",
                "objects.1={type: box, size: [4, 4, 1], translate: [2, 0, -6], material: {color: 0, emission: 1}}"})
              .render();
      int dark = 0;
      for (int x = 0; x < 200; x++) dark += pixel(frame, x, 1) + pixel(frame, x, 2) < 0.6 ? 1 : 0;
      const double refraction = std::asin(std::sin(radians(40)) / ior);
      EXPECT_NEAR((dark - 100) * 0.005, std::sin(radians(40) - refraction) / std::cos(refraction), 0.008)
          << type << ior;
    }
  }
}

TEST_P(Materials, WhatIsInGlassShows) {
  for (const std::string type : {"direct", "path"}) {
    const vec3 seen = middle_of_slab(GetParam(), "{color: 1, transmission: 1, roughness: 0, ior: 1, absorption: 1}",
                                     {"integrator={type: " + type + "}",
                                      "objects.1={type: sphere, radius: 0.2, material: {color: 0, emission: 2}}"});
    EXPECT_NEAR(seen.x, 2 * std::exp(-0.3), 0.02) << type;
  }
}

TEST_P(Materials, TexturesDriveEveryValue) {
  const Overrides lit{"lights=[{type: sun, direction: [0.1, 0, 1]}]"};
  const std::vector<std::pair<std::string, std::string>> keys{
      {"specular", "{color: 0.5"},   {"metallic", "{color: 0.5"},       {"transmission", "{color: 0.5"},
      {"roughness", "{metallic: 1"}, {"ior", "{specular: 1, color: 0"}, {"absorption", "{transmission: 1"}};
  for (const auto& [key, rest] : keys) {
    const std::string start = rest + ", " + key + ": ";
    const auto seen = [&](const std::string& value) { return middle_of_slab(GetParam(), start + value + "}", lit).x; };
    const float textured = seen("{type: checker, axis: z, offset: 0.5, colors: [0.7, 0.7]}");
    EXPECT_NEAR(textured, seen("0.7"), 1e-3) << key;
    EXPECT_GT(std::abs(textured - seen("0.3")), 0.01) << key;
  }
}

TEST_P(Materials, ReliefTiltsTheNormal) {
  const Overrides lit{"lights=[{type: sun, direction: [-1, 0, 1]}]"};
  // Both turn it by 45 degrees, toward the sun.
  EXPECT_NEAR(
      middle_of_slab(GetParam(),
                     "{color: 1, bump: {amount: 4, texture: {type: gradient, axis: z, size: 4, offset: -2}}}", lit)
          .x,
      1, 2e-3);
  EXPECT_NEAR(
      middle_of_slab(GetParam(), "{color: 1, normal_map: {type: checker, axis: z, colors: [[0, 0.5, 1], [0, 0.5, 1]]}}",
                     lit)
          .x,
      1, 2e-3);
}

TEST_P(Materials, FootprintAfterABounceMatchesTracedNeighbours) {
  for (const bool through : {false, true}) {
    const std::string material = through ? "{transmission: 1, roughness: 0}" : "{metallic: 1, roughness: 0}";
    const Renderer renderer = shot(GetParam(), R"(
image: {width: 600, height: 600}
camera: {position: [0, 1, 5], target: [0, 0, 0], fov: 20}
march: {normals: central}
objects: [{type: sphere, material: )" + material + "}]");
    const auto view = make_view(renderer.world(), {.isa = GetParam()});
    const auto landing = [&](int x, int y) { return ISOMARCH_DISPATCH(GetParam(), bounce_at)(*view, x, y, through); };
    for (const auto& [x, y] : {std::pair{300, 300}, {150, 380}, {450, 170}}) {
      const BouncedRay ray = landing(x, y);
      const auto expect_change = [&, column = x](const vec3& carried, const vec3& after, const vec3& before) {
        const vec3 traced = (after - before) / 8.0f;
        const vec3 error = carried - traced;
        EXPECT_LT(glm::length(glm::cross(error, ray.direction)), 0.04 * glm::length(traced))
            << through << " " << column;
      };
      expect_change(ray.dx_origin, landing(x + 4, y).origin, landing(x - 4, y).origin);
      expect_change(ray.dy_origin, landing(x, y + 4).origin, landing(x, y - 4).origin);
      expect_change(ray.dx_direction, landing(x + 4, y).direction, landing(x - 4, y).direction);
      expect_change(ray.dy_direction, landing(x, y + 4).direction, landing(x, y - 4).direction);
    }
  }
}

// The ball's lower half fills the picture.
constexpr const char* kMirrorBall = R"(
image: {width: 48, height: 24, samples: 1}
camera: {position: [0, 1.5, 6], target: [0, 1.1, 0], fov: 6}
background: 0.5
lights: [{type: ambient}]
objects:
  - {type: plane, material: {color: {type: checker, size: 0.25, rotate: 20}}}
  - {type: sphere, translate: [0, 1.5, 0], material: {color: 1, metallic: 1, roughness: 0}}
)";

TEST_P(Materials, FloorInAMirrorBallIsFiltered) {
  const std::string unfiltered = "objects.0.material.color.filter=none";
  const Frame truth = shot(best_isa(), kMirrorBall, {unfiltered, "image.samples=1024"}).render();
  const double with = errors_between(shot(GetParam(), kMirrorBall).render(), truth).rms;
  const double without = errors_between(shot(GetParam(), kMirrorBall, {unfiltered}).render(), truth).rms;
  EXPECT_LT(with, 0.5 * without);
  RecordProperty("error_ratio", std::to_string(with / without));
}

TEST_P(Materials, EdgesInAMirrorAreAntiAliased) {
  const auto with = [&](Isa isa, const std::string& samples) {
    return shot(isa, kSlab,
                {"image={width: 64, height: 64, samples: " + samples + "}", "objects.0.material.metallic=1",
                 "objects.1={type: sphere, radius: 0.12, translate: [0, 0, 12], material: {color: 0}}"})
        .render();
  };
  const Frame truth = with(best_isa(), "64");
  EXPECT_LT(errors_between(with(GetParam(), "auto"), truth).rms,
            0.3 * errors_between(with(GetParam(), "1"), truth).rms);
}

}  // namespace
}  // namespace isomarch
