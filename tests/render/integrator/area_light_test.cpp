// Lights that have a size, against closed forms: the `area` light, glowing shapes and wide lamps.
#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

// A white floor from straight above. It runs from x = -1.6 to 1.6, and a pixel is 0.1 wide.
constexpr const char* kLitStrip = R"(
image: {width: 32, height: 1, samples: 1}
camera: {position: [0, 0.05, 0], target: [0, 0, 0], up: [0, 0, -1], projection: orthographic, height: 0.1}
background: 0
lights: []
objects: [{type: plane, material: {color: 1}}]
)";
constexpr const char* kSoftBox = "lights=[{type: area, position: [0, 1, 0], size: [2, 1], intensity: 3}]";

double strip_x(int column) { return 0.1 * (column - 15.5); }

Frame traced_strip(Isa isa, Overrides overrides, int samples = 256) {
  overrides.insert(overrides.begin(),
                   {"integrator={type: path, bounces: 0}", "image.samples=" + std::to_string(samples)});
  return shot(isa, kLitStrip, overrides).render();
}

std::string floor_and(const std::string& objects) {
  return "objects=[{type: plane, material: {color: 1}}, " + objects + "]";
}

// The form factor of a level rectangle, 1 above the point, from x0 to x1 and from z = -0.5 to 0.5.
double level_form_factor(double x0, double x1) {
  const auto corner = [](double a, double b) {
    const auto term = [](double u, double v) { return u / std::hypot(1, u) * std::atan(v / std::hypot(1, u)); };
    return (term(a, b) + term(b, a)) / (2 * std::numbers::pi);
  };
  return 2 * (corner(x1, 0.5) - corner(x0, 0.5));
}

ISOMARCH_SUITE_ON_EACH_ISA(WideLights);

TEST_P(WideLights, RectangleHasItsFormFactor) {
  const std::string ceiling = floor_and("{type: box, size: [9, 1, 9], translate: [0, 1.5, 0], material: {color: 0}}");
  const std::string panel = "{type: box, size: [2, 0.001, 1], translate: [0, 1, 0], material: {color: 0, emission: 3}}";
  const std::vector<std::pair<Frame, double>> pictures{
      {shot(GetParam(), kLitStrip, {kSoftBox}).render(), 0.002},
      {shot(GetParam(), kLitStrip, {kSoftBox, ceiling}).render(), 0.01},
      {traced_strip(GetParam(), {kSoftBox}), 0.02},
      {traced_strip(GetParam(), {kSoftBox, ceiling}), 0.02},
      {traced_strip(GetParam(), {floor_and(panel)}), 0.02}};
  for (size_t i = 0; i < pictures.size(); i++) {
    for (int x = 0; x < 32; x++) {
      const double right = 3 * level_form_factor(-1 - strip_x(x), 1 - strip_x(x));
      EXPECT_NEAR(pixel(pictures[i].first, x, 0) / right, 1, pictures[i].second) << i << " at " << x;
    }
  }
}

TEST_P(WideLights, RectangleIsOneSidedAndCutByTheHorizon) {
  const Frame frame =
      shot(GetParam(), kLitStrip, {"lights=[{type: area, position: 0, target: [1, 0, 0], size: [1000, 2]}]"}).render();
  for (int x = 0; x < 32; x++) {
    const double right = x < 16 ? 0 : (1 - strip_x(x) / std::hypot(strip_x(x), 1)) / 2;
    EXPECT_NEAR(pixel(frame, x, 0), right, 0.002) << x;
  }
}

TEST_P(WideLights, PenumbraOfARectangleIsCentredOnTheEdge) {
  const std::string roof = floor_and("{type: box, size: [9, 0.01, 9], translate: [-4.5, 2, 0], material: {color: 0}}");
  const std::string lamp = "lights=[{type: area, position: [0, 4, 0], size: 2, intensity: 12}]";
  const Frame direct = shot(GetParam(), kLitStrip, {lamp, roof}).render();
  EXPECT_LT(errors_between(direct, traced_strip(GetParam(), {lamp, roof})).largest, 0.08);
  EXPECT_EQ(pixel(direct, 3, 0), 0);
}

TEST_P(WideLights, RectangleShowsInAMirrorAndThroughGlassButNotToTheCamera) {
  const std::string below = "lights=[{type: area, position: [0, -1, 0], size: [2, 1], intensity: 3}]";
  const std::string mirror = "objects=[{type: plane, material: {color: 1, metallic: 1, roughness: 0}}]";
  const std::string pane =
      "objects=[{type: box, size: [9, 0.02, 9], material: {color: 1, transmission: 1, roughness: 0}}]";
  for (const bool paths : {false, true}) {
    const auto seen = [&](const Overrides& overrides) {
      return paths ? traced_strip(GetParam(), {overrides[0], overrides[1], "integrator.bounces=8"})
                   : shot(GetParam(), kLitStrip, overrides).render();
    };
    EXPECT_EQ(mean_of(seen({below, "objects=[]"}).color[0]), 0);
    for (const auto& [frame, right] : {std::pair(seen({kSoftBox, mirror}), 3.0), {seen({below, pane}), 3 * 0.923}}) {
      EXPECT_NEAR(pixel(frame, 7, 0), right, 0.08) << paths;
      EXPECT_NEAR(pixel(frame, 4, 0), 0, 0.01) << paths;
    }
  }
}

TEST_P(WideLights, RoughHighlightOfARectangleMatchesPaths) {
  for (const std::string roughness : {"0.2", "0.5", "1"}) {
    const Overrides metal{kSoftBox,
                          "objects=[{type: plane, material: {color: 1, metallic: 1, roughness: " + roughness + "}}]"};
    const double direct = mean_of(shot(GetParam(), kLitStrip, metal).render().color[0]);
    EXPECT_NEAR(direct / mean_of(traced_strip(GetParam(), metal).color[0]), 1, 0.1) << roughness;
  }
}

TEST_P(WideLights, GlowingBallLightsAsAPointDoes) {
  const std::string lamp = "lights=[{type: point, position: [0, 1, 0], softness: 0.2}]";
  std::vector<Frame> pictures{shot(GetParam(), kLitStrip, {lamp}).render()};
  // The same ball, as each kind of proxy wraps it.
  for (const std::string ball :
       {"type: sphere, radius: 0.1", "type: intersect, children: [{type: sphere, radius: 0.1}, {type: box}]",
        "type: shell, thickness: 0.02, child: {type: sphere, radius: 0.09}"}) {
    pictures.push_back(traced_strip(
        GetParam(), {floor_and("{" + ball + ", translate: [0, 1, 0], material: {color: 0, emission: 100}}")}, 4096));
  }
  for (size_t i = 0; i < pictures.size(); i++) {
    for (int x = 0; x < 32; x++) {
      EXPECT_NEAR(pixel(pictures[i], x, 0) * std::pow(std::hypot(strip_x(x), 1), 3), 1, 0.03) << i << " at " << x;
    }
  }
}

TEST_P(WideLights, HundredsOfBallsAddUp) {
  const Frame frame = traced_strip(GetParam(), {floor_and(R"({type: repeat, spacing: [0.2, 0, 0.2], count: [21, 1, 15],
      translate: [0, 1, 0], material: {color: 0, emission: 1000}, child: {type: sphere, radius: 0.01}})")});
  for (int x = 0; x < 32; x++) {
    double right = 0;
    for (int i = -10; i <= 10; i++) {
      for (int k = -7; k <= 7; k++) right += 0.1 / std::pow(std::hypot(0.2 * i - strip_x(x), 0.2 * k, 1), 3);
    }
    EXPECT_NEAR(pixel(frame, x, 0) / right, 1, 0.05) << x;
  }
}

TEST_P(WideLights, TexturedPanelLightsFromItsBrightPart) {
  const Frame frame = traced_strip(GetParam(), {floor_and(R"({type: box, size: [2, 0.001, 1], translate: [0, 1, 0],
      material: {color: 0, emission: {type: glsl, code: "float pattern(vec3 p) { return p.x > 0.5 ? 3.0 : 0.0; }"}}})")},
                                   4096);
  for (int x = 0; x < 32; x++) {
    EXPECT_NEAR(pixel(frame, x, 0) / (3 * level_form_factor(0.5 - strip_x(x), 1 - strip_x(x))), 1, 0.05) << x;
  }
}

TEST_P(WideLights, GlowKeepsItsLightThroughAPane) {
  const std::string ball = "{type: sphere, radius: 0.1, translate: [0, 10, 0], material: {color: 0, emission: 10000}}";
  const std::string pane =
      "{type: box, size: [99, 0.02, 99], translate: [0, 0.5, 0], material: {color: 1, transmission: 1, roughness: 0, "
      "ior: 1.01}}";
  const Frame frame = traced_strip(GetParam(), {floor_and(ball + ", " + pane), "integrator.bounces=2"});
  EXPECT_NEAR(mean_of(frame.color[0]), 0.96, 0.05);
}

TEST_P(WideLights, EndlessGlowIsFoundByChance) {
  const Frame frame = traced_strip(
      GetParam(),
      {floor_and("{type: plane, rotate: [180, 0, 0], translate: [0, 1, 0], material: {color: 0, emission: 2}}")}, 16);
  EXPECT_NEAR(mean_of(frame.color[0]), 2, 0.02);
}

TEST_P(WideLights, FlatFaceDoesNotShadeItself) {
  for (const std::string face : {"{type: plane}", "{type: box, size: [9, 1, 9], translate: [0, -0.5, 0]}"}) {
    for (const std::string lamp : {"type: point, position: [-2, 0.3, 0]", "type: sun, direction: [1, 0.1, 0]"}) {
      const auto lit = [&](const std::string& keys) {
        return shot(GetParam(), kLitStrip, {"objects=[" + face + "]", "lights=[{" + lamp + ", " + keys + "}]"})
            .render();
      };
      EXPECT_LT(errors_between(lit("softness: 0.8"), lit("shadows: false")).largest, 1e-3) << face << lamp;
    }
  }
}

}  // namespace
}  // namespace isomarch
