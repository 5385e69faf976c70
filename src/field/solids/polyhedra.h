// Solids with flat faces. Their fields, in polyhedra.lanes.cpp, are exact distances.
#pragma once

#include "field/solids/profiles.h"

namespace isomarch {

// A Platonic solid. A corner points up, except on the dodecahedron, where a face does.
struct Platonic {
  enum class Kind { tetrahedron, octahedron, dodecahedron, icosahedron };
  Kind kind = Kind::tetrahedron;
  float radius = 1;  // to the corners
  Bounds bounds() const { return {Box::around_origin(dvec3(radius))}; }
};

// The fundamental domain of a Platonic solid of radius 1. The solid's mirror planes fold its surface into one triangle,
// between a corner, the middle of an edge and the middle of a face. In the wedge's frame, the edge's middle is on the z
// axis, the corner lies toward x and the face toward y. Two of the three mirrors are thus x = 0 and y = 0.
struct Wedge {
  mat3 wedge_from_solid;
  vec3 mirror;  // the normal of the third mirror, pointing into the wedge
  int rounds;   // how many rounds of the three reflections bring any point into the wedge
  vec2 face;    // the y and z of the face's normal
  float edge_radius, half_edge;
};

const Wedge& wedge_of(Platonic::Kind kind);

// A pyramid on a square base.
struct SquarePyramid {
  float half_side = 0.5f;
  float half_height = 0.5f;
  Bounds bounds() const { return {Box::around_origin({half_side, half_height, half_side})}; }
};

struct Prism {
  Star outline;
  float half_height = 0.5f;
  Bounds bounds() const { return {Box::around_origin({outline.radius, half_height, outline.radius})}; }
};

}  // namespace isomarch
