// Solids with flat faces. Their fields, in polyhedra.lanes.cpp, are exact distances.
#pragma once

#include "field/primitives/profiles.h"

namespace isomarch {

// A corner points up; of the dodecahedron, a face does.
struct Platonic {
  enum class Kind { tetrahedron, octahedron, dodecahedron, icosahedron };
  Kind kind = Kind::tetrahedron;
  float radius = 1;  // to the corners
  Bounds bounds() const { return {Box::around_origin(dvec3(radius))}; }
};

// A Platonic solid of radius 1, as its mirrors cut it down to the triangle between a corner, the middle of an edge and
// the middle of a face. In the wedge's frame that edge's middle is on the z axis, the corner toward x and the face
// toward y, so that two of the three mirrors are x = 0 and y = 0.
struct Wedge {
  mat3 wedge_from_solid;
  vec3 mirror;  // the third one's normal, into the wedge
  int rounds;   // of the three reflections, to bring any point in
  vec2 face;    // the y and z of its normal
  float edge_radius, half_edge;
};

const Wedge& wedge_of(Platonic::Kind kind);

// On a square base.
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
