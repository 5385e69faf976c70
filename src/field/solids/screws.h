// The shapes that wind about the y axis. A right-handed one turns counter-clockwise about y as y grows.
#pragma once

#include <cmath>

#include "field/bounds.h"

namespace isomarch {

// A round wire with round ends. Its middle passes through (radius, 0, 0), and runs from -half_height to half_height.
struct Helix {
  float radius = 0.5f;
  float tube = 0.1f;
  float pitch = 0.4f;
  float half_height = 0.5f;
  bool left_handed = false;
  Bounds bounds() const { return {Box::around_origin({radius + tube, half_height + tube, radius + tube})}; }
};

// A rod with the basic profile of ISO 68-1: flanks at 60 degrees, a crest 1/8 of the pitch wide and a root 1/4 wide.
struct Thread {
  float radius = 0.5f;  // of the crest
  float pitch = 0.15f;
  float half_height = 0.5f;
  bool left_handed = false;
  float crest = 0;  // a height at which the middle of the crest faces +x

  double root_radius() const { return radius - pitch * (5 * std::numbers::sqrt3 / 16); }
  // The field is the distance to the profile within a plane through the axis. A step around the axis shifts the
  // profile too, so heights count for only this share of their length. That keeps the field's slope at most 1, down to
  // half of the root's radius. It is 0.99 for the usual pitches.
  double squeeze() const { return 1 / std::hypot(1, pitch / (std::numbers::pi * root_radius())); }
  Bounds bounds() const {
    return {.box = Box::around_origin({radius, half_height, radius}), .shortfall = 1 / squeeze()};
  }
};

}  // namespace isomarch
