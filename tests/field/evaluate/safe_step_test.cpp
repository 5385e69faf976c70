#include "each_isa.h"
#include "field/random_tree.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(SafeSteps);

float step_at(Isa isa, const Shape& shape, const vec3& point) {
  return measure(isa, Tape({&shape, 1}, dvec3(0)), {&point, 1}).front().step;
}

TEST_P(SafeSteps, AreNotSlowedByASteepSibling) {
  const Shape thread = modified(Twist{20}, leaf(Cuboid{{0.3f, 1, 0.1f}}));
  const Shape part = joined(Csg::Kind::unite, 0.1f, {leaf(Sphere{1}, {4, 0, 0}), thread});
  EXPECT_NEAR(step_at(GetParam(), part, {4, 0, 1.25f}), 0.25, 1e-6);
  EXPECT_NEAR(step_at(GetParam(), part, {4, 0, 0.25f}), -0.75, 1e-6);
}

TEST_P(SafeSteps, ReachTheShellOfADisplacement) {
  const Shape ball = modified(Displace{noise_relief({}, 0.01), 0.25f}, leaf(Sphere{1}));
  EXPECT_NEAR(step_at(GetParam(), ball, {0.9f, 1.2f, 0}), 0.25, 1e-6);
  EXPECT_NEAR(step_at(GetParam(), ball, {0, 0, 0.5f}), -0.5, 1e-6);
}

// The field must have one sign throughout the ball that a step claims.
TEST_P(SafeSteps, CrossNoSurface) {
  for (unsigned seed = 0; seed < (is_thorough(GetParam()) ? 300U : 20U); seed++) {
    RandomTrees random(seed);
    random.with_estimates = false;
    const Shape shape = random.tree(3, 4);
    const Tape tape({&shape, 1}, dvec3(0));
    std::vector<vec3> points(256);
    for (vec3& point : points) point = random.within(1.5);
    const std::vector<Measurement> before = measure(GetParam(), tape, points);
    for (size_t i = 0; i < points.size(); i++) {
      points[i] += glm::normalize(random.within(1)) * (0.99 * std::min(std::abs(before[i].step), 10.0f));
    }
    const std::vector<Measurement> after = measure(GetParam(), tape, points);
    for (size_t i = 0; i < points.size(); i++) {
      ASSERT_GT(after[i].field * std::copysign(1.0f, before[i].step), -1e-5) << seed << " " << i;
    }
  }
}

TEST_P(SafeSteps, AreTheDistanceToAnyPlainPrimitiveAmongOthers) {
  const vec3 point(0.9f, 1.3f, -0.4f);
  for (const Primitive& primitive :
       std::initializer_list<Primitive>{HalfSpace{}, Sphere{}, Cuboid{}, Torus{}, Cylinder{}, Cone{}, Capsule{},
                                        Ellipsoid{}, BoxFrame{}, ChainLink{}}) {
    const std::array shapes{leaf(Sphere{}, {0, 50, 0}), leaf(primitive)};
    const Measurement found = measure(GetParam(), Tape(shapes, dvec3(0)), {&point, 1}).front();
    const float alone = field_at(GetParam(), shapes[1], {&point, 1}).front();
    EXPECT_NEAR(found.step, alone, 1e-6) << primitive.index();
    EXPECT_NEAR(found.field, alone, 1e-6) << primitive.index();
  }
}

}  // namespace
}  // namespace isomarch
