// A texture read as a height, and the terrain that is made of one. operators/displace.h uses height maps too.
// Detail finer than the query's width is left out.
#pragma once

#include <memory>

#include "field/bounds.h"
#include "field/survey/height_map_survey.h"
#include "texture/field/field_texture.h"

namespace isomarch {

// A texture read as a scalar at every point, with the bounds that marching needs.
struct HeightMap {
  FieldTexture texture;
  double least, greatest;
  double slope;  // its Lipschitz bound
  // Bounds how far the height departs from a chord, a straight line between two points of its graph. At a distance s
  // from the nearer end of the chord, the height is within bulge * s of it.
  double bulge;

  // The greatest value of factor x height.
  double greatest_times(double factor) const;
};

// Throws InputError for a texture that only a surface can have.
std::shared_ptr<const HeightMap> make_height_map(const FieldTexture& texture, const SurveyedShares& shares);

// The solid below y = height x value(x, 0, z). Its field is the height above that surface.
struct Terrain {
  std::shared_ptr<const HeightMap> map;
  float height = 1;
  vec2 stretch{1};  // the scale of the map along x and z

  double top() const;
  // Returns the surface's greatest slope where the height map has a slope of 1.
  double steepening() const { return std::abs(height) / std::min(stretch.x, stretch.y); }
  double bulge() const { return steepening() * map->bulge; }  // HeightMap::bulge, scaled to the surface
  Bounds bounds() const;
};

}  // namespace isomarch
