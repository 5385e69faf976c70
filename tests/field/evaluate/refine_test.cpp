// The refined distance to twisted, bent and stretched shapes, against the true distance.
#include <functional>
#include <numbers>
#include <random>

#include "each_isa.h"
#include "field/shapes.h"

namespace isomarch {
namespace {

using Truth = std::function<double(const dvec3&)>;

// The least value of a function between two limits, by a dense search that zooms in twice.
double least_of(const std::function<double(double)>& function, double low, double high) {
  double least = 1e30;
  double where = low;
  for (const int count : {300, 20, 20}) {
    const double step = (high - low) / count;
    for (int i = 0; i <= count; i++) {
      const double value = function(low + i * step);
      if (value < least) where = low + i * step;
      least = std::min(least, value);
    }
    low = std::max(low, where - step);
    high = std::min(high, where + step);
  }
  return least;
}

// The distance to a twisted solid whose slice at height y is in_slice(x, y, z) away.
Truth twisted(double rate, double half_height, const std::function<double(double, double, double)>& in_slice) {
  return [=](const dvec3& p) {
    const auto through = [&](double y) {
      const double c = std::cos(rate * y), s = std::sin(rate * y);
      return std::hypot(y - p.y, std::max(in_slice(p.x * c - p.z * s, y, p.x * s + p.z * c), 0.0));
    };
    return least_of(through, -half_height, half_height);
  };
}

double to_rectangle(double x, double y, double half_x, double half_y) {
  return std::hypot(std::max(std::abs(x) - half_x, 0.0), std::max(std::abs(y) - half_y, 0.0));
}

// Checks refined / true distance at seeded points in a box that are within `reach` of the solid. All ratios must lie
// between `low` and `highest`, and 95% below `high`.
void expect_ratios(Isa isa, const Shape& shape, const Truth& truth, const dvec3& half_box, double reach, double low,
                   double high, double highest) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> any(-1, 1);
  std::vector<vec3> points;
  std::vector<double> distances;
  while (points.size() < 600) {
    const vec3 p(half_box * dvec3{any(random), any(random), any(random)});
    const double distance = truth(p);
    if (distance < 0.003 || distance > reach) continue;
    points.push_back(p);
    distances.push_back(distance);
  }
  const std::vector<Measurement> found = measure(isa, Tape({&shape, 1}, dvec3(0)), points);
  std::vector<double> ratios;
  for (size_t i = 0; i < points.size(); i++) ratios.push_back(found[i].distance / distances[i]);
  std::ranges::sort(ratios);
  EXPECT_GT(ratios.front(), low);
  EXPECT_LT(ratios[ratios.size() * 95 / 100], high);
  EXPECT_LT(ratios.back(), highest);
}

ISOMARCH_SUITE_ON_EACH_ISA(Refine);

TEST_P(Refine, HelicesAndThreads) {
  struct Helix {
    float rate, offset, radius;
  };
  for (const Helix helix :
       {Helix{2.6f, 1.3f, 0.15f}, {0.5f, 1, 0.3f}, {-6, 1, 0.1f}, {12, 0.5f, 0.2f}, {3.6f, 0.5f, 5.5f}}) {
    SCOPED_TRACE(helix.rate);
    const Shape wire = leaf(Cylinder{.radius = helix.radius, .half_height = 2}, {helix.offset, 0, 0});
    const Truth truth = twisted(helix.rate, 2, [&](double x, double /*y*/, double z) {
      return std::hypot(x - helix.offset, z) - helix.radius;
    });
    const double side = helix.offset + helix.radius + 1;
    expect_ratios(GetParam(), modified(Twist{helix.rate}, wire), truth, {side, 2.5, side}, 1, 0.98, 1.02,
                  helix.rate > 10 ? 1.3 : 1.1);
  }
}

TEST_P(Refine, TwistedBoxes) {
  for (const float rate : {0.01f, 1.6f, 5.0f}) {
    SCOPED_TRACE(rate);
    const Truth truth = twisted(rate, 1, [](double x, double /*y*/, double z) { return to_rectangle(x, z, 0.7, 0.2); });
    expect_ratios(GetParam(), modified(Twist{rate}, leaf(Cuboid{{0.7f, 1, 0.2f}})), truth, dvec3(1.5), 0.5, 0.98, 1.05,
                  rate > 2 ? 1.9 : 1.05);
  }
}

TEST_P(Refine, TwistedBalls) {
  for (const float rate : {0.01f, 1.0f, 3.0f}) {
    SCOPED_TRACE(rate);
    const Truth truth = twisted(rate, 0.6, [](double x, double y, double z) {
      return std::hypot(x - 0.5, z) - std::sqrt(std::max(0.36 - y * y, 0.0));
    });
    expect_ratios(GetParam(), modified(Twist{rate}, leaf(Sphere{0.6f}, {0.5, 0, 0})), truth, dvec3(1.5), 0.5,
                  rate > 2 ? 0.7 : 0.88, 1.08, 1.16);
  }
}

TEST_P(Refine, BentBars) {
  for (const float rate : {0.01f, -1.0f, 1.8f}) {
    SCOPED_TRACE(rate);
    const Truth truth = [=](const dvec3& p) {
      const auto through = [&](double x) {
        const double c = std::cos(rate * x), s = std::sin(rate * x), y = p.y - 1.0 / rate;
        return std::hypot(p.x * c + y * s, to_rectangle(1.0 / rate + y * c - p.x * s, p.z, 0.15, 0.4));
      };
      return least_of(through, -1.5, 1.5);
    };
    expect_ratios(GetParam(), modified(Bend{rate}, leaf(Cuboid{{1.5f, 0.15f, 0.4f}})), truth, {2, 2, 1}, 0.5, 0.95,
                  1.01, 1.03);
  }
}

// The offset hides the ball from the compiler, which would otherwise make an ellipsoid of it.
TEST_P(Refine, StretchedBalls) {
  for (const double height : {0.1, 0.4, 3.0}) {
    SCOPED_TRACE(height);
    Shape ball = modified(Offset{0.5f}, leaf(Sphere{0.5f}));
    ball.placement.scale = {1, height, 1};
    const Truth truth = twisted(0, height, [&](double x, double y, double z) {
      return std::hypot(x, z) - std::sqrt(std::max(1 - y * y / (height * height), 0.0));
    });
    expect_ratios(GetParam(), ball, truth, {1.5, height + 0.5, 1.5}, 0.5, 0.85, 1.15, 1.22);
  }
}

// A shadow ray steps by 0.9 of the distance, but never by more than a part of its penumbra's width.
TEST_P(Refine, StepsDoNotCrossASmoothTwistedShell) {
  const Shape ball = leaf(Sphere{1}, {0.3, 0, 0});
  const Shape shell = modified(Twist{3}, modified(Shell{5e-5f}, ball));
  const Shape solid = modified(Twist{3}, ball);
  std::mt19937 random(3);
  std::normal_distribution<float> any;
  std::vector<vec3> points(500, vec3(0));
  std::vector<vec3> ways;
  for (vec3& point : points) {
    point.y = 0.9f * std::sin(any(random));
    ways.push_back(glm::normalize(vec3{any(random), any(random), any(random)}));
  }
  const Tape tape({&shell, 1}, dvec3(0));
  for (int step = 0; step < 60; step++) {
    const std::vector<Measurement> found = measure(GetParam(), tape, points);
    for (size_t i = 0; i < points.size(); i++) points[i] += 0.9f * std::clamp(found[i].distance, 0.0f, 0.1f) * ways[i];
  }
  EXPECT_EQ(std::ranges::count_if(field_at(GetParam(), solid, points), [](float field) { return field > 5e-5f; }), 0);
}

TEST_P(Refine, HasOnlySmallJumpsBesideAHelix) {
  const Shape helix = modified(Twist{2.6f}, leaf(Cylinder{.radius = 0.15f, .half_height = 6}, {1.3, 0, 0}));
  for (const float x : {0.4f, 1.0f, 1.3f, 1.5f, 2.0f}) {
    std::vector<vec3> points;
    points.reserve(2500);
    for (int i = 0; i < 2500; i++) points.emplace_back(x, 0.001f * static_cast<float>(i), 0);
    const std::vector<Measurement> found = measure(GetParam(), Tape({&helix, 1}, dvec3(0)), points);
    float jump = 0;
    for (size_t i = 1; i < found.size(); i++) {
      jump = std::max(jump, std::abs(found[i].distance - found[i - 1].distance) - 0.02f * std::abs(found[i].distance));
    }
    EXPECT_LT(jump, 0.015) << x;
  }
}

}  // namespace
}  // namespace isomarch
