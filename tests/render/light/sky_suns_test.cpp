// The sun in a background, which `direct` turns into a lamp.
#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

// The sun is overhead and the squared sine of its radius is 0.01, so it adds 1 to the light on the floor.
constexpr const char* kSunInTheSky = R"(
image: {width: 33, height: 33, samples: 1}
camera: {position: [0, 1, 0], target: [0, 0, 0], up: [0, 0, -1], projection: orthographic, height: 6}
background: {type: glsl, code: "float pattern(vec3 p) { return normalize(p).y > 0.995 ? 100.25 : 0.25; }"}
lights: [{type: sky, intensity: 2}]
objects: [{type: plane, material: {color: 1}}, {type: sphere, translate: [0, 2.5, 0]}]
)";

ISOMARCH_SUITE_ON_EACH_ISA(SkySuns);

TEST_P(SkySuns, CastAShadowAndKeepTheirLight) {
  const Frame frame = shot(GetParam(), kSunInTheSky).render();
  EXPECT_NEAR(pixel(frame, 16, 16), 2 * 0.25, 0.01);
  EXPECT_NEAR(pixel(frame, 0, 0), 2 * 1.25, 0.08);
}

TEST_P(SkySuns, ShowOnceInAReflection) {
  // A ball reflects every direction equally, so its mean is the sky's.
  const double ball_share = std::numbers::pi / 4;
  for (const std::string roughness : {"0", "0.2", "0.4"}) {
    const Overrides ball{"image={width: 96, height: 96, samples: 4, transparent: true}", "camera.position=[0, 5, 0]",
                         "camera.height=2",
                         "objects=[{type: sphere, material: {color: 1, metallic: 1, roughness: " + roughness + "}}]"};
    EXPECT_NEAR(mean_of(shot(GetParam(), kSunInTheSky, ball).render().color[0]) / ball_share, 0.5, 0.04) << roughness;
  }
}

}  // namespace
}  // namespace isomarch
