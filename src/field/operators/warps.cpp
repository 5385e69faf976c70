#include "field/operators/warps.h"

#include <algorithm>
#include <cmath>

namespace isomarch {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr double kLeastCore = 0.125;

// The distances of a box from a bend's axis, in radii of the bend; negative beyond the axis.
struct Radii {
  double inner, outer;
};

Radii radii_of(const Box& box, double rate) {
  const double a = 1 - rate * box.low.y;
  const double b = 1 - rate * box.high.y;
  return {std::min(a, b), std::max(a, b)};
}

}  // namespace

std::optional<double> Twist::wall() const {
  constexpr double kGreatestShear = 16;
  // The margin of 0.5 / |rate| lets a slight twist keep its child's field far around the child.
  const double radius = swept_radius + 0.5 / std::abs(rate);
  return radius < Box::kEndless / 2 && std::min<double>(radius, lever) * std::abs(rate) <= kGreatestShear
             ? std::optional(radius)
             : std::nullopt;
}

Bounds Twist::bounds(const Bounds& child) const {
  const Box box = swept_about_y(child.box);
  const std::optional<double> radius = wall();
  if (!radius) return {box, child.lipschitz * kWideSteepening + kWideCeiling / kWideSteepening, 0, kUnknownShortfall};
  // A twist is locally a shear. The singular values of that shear are `stretch` and 1 / stretch.
  const double shear = std::min<double>(*radius, lever) * std::abs(rate);
  const double stretch = (shear + std::sqrt(shear * shear + 4)) / 2;
  return {box, child.lipschitz * stretch, 0, child.shortfall * stretch};
}

double Bend::core(const Box& child) const { return std::max(radii_of(child, rate).inner, kLeastCore); }

bool Bend::winds(const Box& child) const { return child.size().x * std::abs(rate) <= 16 * kTurn; }

bool Bend::keeps_slices_apart(const Box& child) const {
  return radii_of(child, rate).inner >= kLeastCore && child.size().x * std::abs(rate) < kTurn;
}

Bounds Bend::bounds(const Bounds& child) const {
  const Radii radii = radii_of(child.box, rate);
  const bool covers_core = radii.inner < kLeastCore;
  const double first = std::min(rate * child.box.low.x, rate * child.box.high.x);
  const double span = std::min(child.box.size().x * std::abs(rate), kTurn);
  const double start = span < kTurn ? std::remainder(first, kTurn) : 0;

  // An arc's extreme coordinates are at its ends or at multiples of a quarter turn.
  Box box;
  for (int quarter = -2; quarter <= 6; quarter++) {
    const double angle = std::clamp(quarter * kTurn / 4, start, start + span);
    for (const double radius : {covers_core ? 0 : radii.inner, std::max(radii.outer, kLeastCore)}) {
      const dvec2 at = dvec2(radius * std::sin(angle), 1 - radius * std::cos(angle)) / static_cast<double>(rate);
      box = box.joined({dvec3(at, child.box.low.z), dvec3(at, child.box.high.z)});
    }
  }
  const double around = child.lipschitz * std::max((winds(child.box) ? 1 : 3) / core(child.box), 1.0);
  return {box.overlap(Box::everywhere()), std::hypot(around, covers_core ? 2 : 1), 0,
          std::min(child.shortfall * std::max(radii.outer, 1.0), kUnknownShortfall)};
}

}  // namespace isomarch
