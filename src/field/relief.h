// The nodes that take their form from a texture: displacement and terrain. Their formulas are in relief.lanes.cpp.
// Both leave out the detail that is finer than the query's width.
#pragma once

#include <memory>
#include <optional>

#include "field/bounds.h"
#include "field/relief_survey.h"
#include "texture/field_texture.h"

namespace isomarch {

// A texture as a number at every point, with what stepping needs to know of it.
struct Relief {
  FieldTexture texture;
  double least, greatest;
  double slope;  // its Lipschitz bound
  double bulge;  // at a distance s from the nearer end of a chord, it is within bulge x s of the chord
};

// Throws InputError for a texture that only a surface can have.
std::shared_ptr<const Relief> make_relief(const FieldTexture& texture, const SurveyedShares& shares);

// Moves the surface out by amount x value.
struct Displace {
  std::shared_ptr<const Relief> relief;
  float amount = 0.1f;
  Bounds bounds(const Bounds& child) const;
  std::optional<double> reach() const;
};

// The solid below y = height x value(x, 0, z). Its field is the height above that surface.
struct Terrain {
  std::shared_ptr<const Relief> relief;
  float height = 1;
  vec2 stretch{1};  // of the map, along x and z

  double top() const;
  // The greatest slope of the surface, for a slope of 1 in the relief.
  double steepening() const { return std::abs(height) / std::min(stretch.x, stretch.y); }
  double bulge() const { return steepening() * relief->bulge; }  // of the surface; see Relief
  Bounds bounds() const;
};

}  // namespace isomarch
