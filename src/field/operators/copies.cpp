#include "field/operators/copies.h"

#include <algorithm>
#include <cmath>

namespace isomarch {
namespace {

int copies_within(double extent, double spacing, double most) {
  return static_cast<int>(std::min(std::ceil(extent / spacing) + 1, most));
}

}  // namespace

unsigned Mirror::crossed_axes(const Box& child) const {
  unsigned crossed = 0;
  for (int axis = 0; axis < 3; axis++) {
    if (axes[axis] && child.low[axis] < 0 && child.high[axis] > 0) crossed |= 1U << axis;
  }
  return crossed;
}

Bounds Mirror::bounds(const Bounds& child) const {
  const dvec3 flip = 1.0 - 2.0 * dvec3(axes);
  return child.with_box(child.box.joined(child.box.mapped(scaling(flip))));
}

Neighbourhood Repeat::neighbourhood(const Box& child, int axis) const {
  if (spacing[axis] == 0) return {};
  // Copies are visited on alternate sides, even at the end of a row, so reaching all n can take 2 n - 1 visits.
  const double most = count[axis] == kEndless ? 1e9 : 2.0 * count[axis] - 1;
  if (child.low[axis] <= -Box::kEndless || child.high[axis] >= Box::kEndless) {
    return {0, count[axis] == kEndless ? 3 : static_cast<int>(most)};
  }
  return {static_cast<float>(child.centre()[axis]), copies_within(child.size()[axis], spacing[axis], most)};
}

Bounds Repeat::bounds(const Bounds& child) const {
  dvec3 growth(0);
  for (int axis = 0; axis < 3; axis++) {
    if (spacing[axis] == 0) continue;
    growth[axis] = count[axis] == kEndless ? 2 * Box::kEndless : 0.5 * spacing[axis] * (count[axis] - 1);
  }
  return child.with_box(child.box.grown(growth));
}

void Ring::fit(const Box& child) {
  near = neighbourhood(child);
  step = {std::cos(2 * std::numbers::pi / count), std::sin(2 * std::numbers::pi / count)};
}

Neighbourhood Ring::neighbourhood(const Box& child) const {
  const bool holds_axis = child.low.x <= 0 && child.high.x >= 0 && child.low.z <= 0 && child.high.z >= 0;
  const dvec2 middle(child.centre().x, -child.centre().z);
  const double heading = std::atan2(middle.y, middle.x);
  if (holds_axis) return {static_cast<float>(heading), count};
  double least = 0;
  double greatest = 0;
  for (const double x : {child.low.x, child.high.x}) {
    for (const double y : {-child.low.z, -child.high.z}) {
      const double angle = std::atan2(middle.x * y - middle.y * x, middle.x * x + middle.y * y);
      least = std::min(least, angle);
      greatest = std::max(greatest, angle);
    }
  }
  return {static_cast<float>(heading + (least + greatest) / 2),
          copies_within(greatest - least, 2 * std::numbers::pi / count, count)};
}

}  // namespace isomarch
