#include "field/tube/tube.h"

#include <algorithm>
#include <cmath>

namespace isomarch {
namespace {

using glm::dvec4;
using Bezier = std::array<dvec4, 4>;

// A ball that repeats the one before it is left out, and so is the last of a loop if it repeats the first.
std::vector<dvec4> distinct_balls(std::span<const dvec4> balls, bool closed) {
  Box box;
  for (const dvec4& ball : balls) box = box.joined({ball, ball});
  // Points that a formula gives for 0 and 360 degrees differ by rounding.
  const double near = 1e-7 * largest(box.size());
  const auto same = [&](const dvec4& a, const dvec4& b) { return glm::distance(a, b) <= near; };
  std::vector<dvec4> distinct(balls.begin(), balls.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end(), same), distinct.end());
  if (closed && distinct.size() > 1 && same(distinct.front(), distinct.back())) distinct.pop_back();
  return distinct;
}

// The cubic spline through the centres whose curvature is continuous. The time from one to the next is the root of
// their distance (Lee's centripetal method, 1989), which keeps it from swinging wide where they are unevenly spaced.
// The radius is smooth too, and stays between those of the balls on either side (Fritsch and Butland, 1984).
std::vector<Bezier> spline_through(std::span<const dvec4> balls, size_t spans) {
  const size_t count = balls.size();
  std::vector<double> times(spans);
  std::vector<dvec4> slopes(spans);
  for (size_t i = 0; i < spans; i++) {
    const dvec4 step = balls[(i + 1) % count] - balls[i];
    times[i] = std::sqrt(std::max(glm::length(dvec3(step)), 1e-3 * std::abs(step.w)));
    slopes[i] = step / times[i];
  }
  // Solve for the velocities by Gauss-Seidel sweeps, each of which at least halves the error.
  constexpr int kSweeps = 40;
  std::vector<dvec4> velocities(count, dvec4(0));
  for (int sweep = 0; sweep < kSweeps; sweep++) {
    for (size_t i = 0; i < count; i++) {
      const size_t before = (i + count - 1) % count;
      const size_t after = (i + 1) % count;
      if (i == spans || before == spans) {
        // An open end keeps the curvature that it comes with: its span is a parabola.
        const dvec4& slope = slopes[i == 0 ? 0 : before];
        velocities[i] = {2.0 * dvec3(slope) - dvec3(velocities[i == 0 ? after : before]), slope.w};
        continue;
      }
      const dvec3 pulls = glm::mix(3.0 * slopes[before] - velocities[before], 3.0 * slopes[i] - velocities[after],
                                   times[before] / (times[before] + times[i]));
      const double product = slopes[before].w * slopes[i].w;
      velocities[i] = {pulls / 2.0, product > 0 ? 2 * product / (slopes[before].w + slopes[i].w) : 0};
    }
  }
  std::vector<Bezier> curves;
  curves.reserve(spans);
  for (size_t i = 0; i < spans; i++) {
    const size_t next = (i + 1) % count;
    const double third = times[i] / 3;
    curves.push_back({balls[i], balls[i] + velocities[i] * third, balls[next] - velocities[next] * third, balls[next]});
  }
  return curves;
}

class TubeBuilder {
 public:
  void add_straight(const dvec4& from, const dvec4& to) {
    add({from, from, to, to}, {{from, to - from, {}, {}}, 0, 0});
  }

  // Halves the curve until each piece is nearly a straight line at an even speed.
  void add_curved(const Bezier& curve, int halvings = 0) {
    constexpr double kMostBulge = 0.04;  // as a share of the length; such a piece turns by about 20 degrees
    constexpr double kSlightBulge = 0.008;
    constexpr int kMostHalvings = 6;
    const auto& [a, b, c, d] = curve;
    const auto size = [](const dvec4& v) { return glm::length(dvec3(v)) + std::abs(v.w); };
    // The two inner control points together never have more than 3/4 of the weight.
    const double bulge = 0.75 * std::max(size(b - glm::mix(a, d, 1 / 3.0)), size(c - glm::mix(a, d, 2 / 3.0)));
    if (bulge <= kMostBulge * size(d - a) || halvings == kMostHalvings) {
      return add(curve, {{a, 3.0 * (b - a), 3.0 * (a - 2.0 * b + c), d - a + 3.0 * (b - c)},
                         static_cast<float>(bulge),
                         bulge <= kSlightBulge * size(d - a) ? 1 : 3});
    }
    const dvec4 middle = (a + 3.0 * (b + c) + d) / 8.0;
    add_curved({a, (a + b) / 2.0, (a + 2.0 * b + c) / 4.0, middle}, halvings + 1);
    add_curved({middle, (b + 2.0 * c + d) / 4.0, (c + d) / 2.0, d}, halvings + 1);
  }

  Tube::Body finish() {
    body_.bvh = build_bvh(leaves_);
    const std::vector<Bvh::Node>& nodes = body_.bvh.nodes;
    body_.radii.resize(nodes.size());
    for (size_t i = nodes.size(); i-- > 0;) {
      body_.radii[i] = nodes[i].size == 1 ? leaf_radii_[nodes[i].member]
                                          : std::max(body_.radii[i + 1], body_.radii[i + 1 + nodes[i + 1].size]);
    }
    body_.rounding = static_cast<float>(1e-6 * largest(glm::max(-body_.box.low, body_.box.high)));
    return std::move(body_);
  }

 private:
  // The piece lies in the convex hull of its control points.
  void add(const Bezier& controls, const Tube::Piece& piece) {
    Box path;
    double radius = 0;
    for (const dvec4& ball : controls) {
      path = path.joined({ball, ball});
      radius = std::max(radius, ball.w);
      body_.box = body_.box.joined(Box{ball, ball}.grown(ball.w));
    }
    leaves_.push_back({{path.low, path.high}, 1, static_cast<int>(body_.pieces.size())});
    leaf_radii_.push_back(static_cast<float>(radius));
    body_.pieces.push_back(piece);
  }

  Tube::Body body_;
  std::vector<Bvh::Node> leaves_;
  std::vector<float> leaf_radii_;
};

}  // namespace

Tube Tube::through(std::span<const dvec4> balls, Curve curve, bool closed) {
  const std::vector<dvec4> stops = distinct_balls(balls, closed);
  const size_t spans = closed && stops.size() > 2 ? stops.size() : std::max<size_t>(stops.size() - 1, 1);
  TubeBuilder builder;
  if (curve == Curve::spline && spans > 1) {
    for (const Bezier& span : spline_through(stops, spans)) builder.add_curved(span);
  } else {
    for (size_t i = 0; i < spans; i++) builder.add_straight(stops[i], stops[(i + 1) % stops.size()]);
  }
  return {std::make_shared<const Body>(builder.finish())};
}

}  // namespace isomarch
