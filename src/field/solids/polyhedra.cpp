#include "field/solids/polyhedra.h"

#include <array>
#include <cmath>
#include <utility>

namespace isomarch {
namespace {

// Builds the wedge of the solid that has `meeting` triangles at each corner, or of that solid's dual.
Wedge make_wedge(int meeting, int rounds, bool dual) {
  const double turn = std::cos(2 * std::numbers::pi / meeting);
  const double rise = turn / (1 - turn);
  dvec3 corner(0, 1, 0);
  const dvec3 neighbour(0, rise, -std::sqrt(1 - rise * rise));
  const dvec3 edge = glm::normalize(corner + neighbour);
  dvec3 face = glm::normalize(corner + neighbour + rotation({0, 360.0 / meeting, 0}) * neighbour);
  if (dual) std::swap(corner, face);

  const auto across_edge = [&](const dvec3& v) { return glm::normalize(v - edge * glm::dot(v, edge)); };
  const dmat3 frame = glm::transpose(dmat3(across_edge(corner), across_edge(face), edge));
  corner = frame * corner;
  face = frame * face;
  return {frame,
          glm::normalize(glm::cross(corner, face)),
          rounds,
          vec2(face.y, face.z),
          static_cast<float>(corner.z),
          static_cast<float>(corner.x)};
}

}  // namespace

const Wedge& wedge_of(Platonic::Kind kind) {
  // A solid with 3 n mirrors needs n rounds.
  static const std::array kWedges{make_wedge(3, 2, false), make_wedge(4, 3, false), make_wedge(5, 5, true),
                                  make_wedge(5, 5, false)};
  return kWedges[static_cast<size_t>(kind)];
}

}  // namespace isomarch
