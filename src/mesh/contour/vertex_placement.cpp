#include "mesh/contour/vertex_placement.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace isomarch::meshing {
namespace {

// A direction counts if the normals' variance along it is above this. Two planes do so from about 8 degrees apart.
constexpr float kLeastVariance = 0.005f;
// A place this far outside the cell still counts as in it.
constexpr float kCellSlack = 0.05f;
// A place farther out must be this near to each of the planes.
constexpr float kMostMisfit = 0.1f;

struct Eigensystem {
  vec3 values;
  mat3 vectors{1};  // as columns
};

// Jacobi's method, for a symmetric matrix with a trace of 1.
Eigensystem eigensystem_of(mat3 m) {
  constexpr int kMostRotations = 15;
  Eigensystem result;
  for (int rotation = 0, idle = 0; rotation < kMostRotations && idle < 3; rotation++) {
    const int p = rotation % 3, q = (p + 1) % 3, r = (p + 2) % 3;
    idle = std::abs(m[p][q]) < 1e-6f ? idle + 1 : 0;
    if (idle > 0) continue;
    const float cotangent = (m[q][q] - m[p][p]) / (2 * m[p][q]);  // of twice the angle
    const float tangent = std::copysign(1.0f, cotangent) / (std::abs(cotangent) + std::sqrt(cotangent * cotangent + 1));
    const float cosine = 1 / std::sqrt(tangent * tangent + 1), sine = tangent * cosine;
    m[p][p] -= tangent * m[p][q];
    m[q][q] += tangent * m[p][q];
    m[p][q] = m[q][p] = 0;
    const float rp = m[r][p], rq = m[r][q];
    m[r][p] = m[p][r] = cosine * rp - sine * rq;
    m[r][q] = m[q][r] = sine * rp + cosine * rq;
    const vec3 along_p = result.vectors[p], along_q = result.vectors[q];
    result.vectors[p] = cosine * along_p - sine * along_q;
    result.vectors[q] = sine * along_p + cosine * along_q;
  }
  result.values = {m[0][0], m[1][1], m[2][2]};
  return result;
}

}  // namespace

VertexPlaces place_vertex(std::span<const Crossing* const> crossings, const vec3& cell) {
  const float weight = 1 / static_cast<float>(crossings.size());
  vec3 anchor(0), mean_normal(0);
  float mean_offset = 0;
  for (const Crossing* crossing : crossings) {
    anchor += crossing->anchor;
    mean_normal += crossing->normal;
    mean_offset += glm::dot(crossing->normal, crossing->position);
  }
  anchor *= weight;
  mean_normal *= weight;
  mean_offset *= weight;

  // Most loops have nearly one normal, and their vertex goes onto the mean plane.
  if (const float agreement = glm::dot(mean_normal, mean_normal); agreement > 1 - kLeastVariance) {
    return {anchor + mean_normal * ((mean_offset - glm::dot(mean_normal, anchor)) / agreement)};
  }

  // The normal equations, about the anchor.
  mat3 matrix(0);
  vec3 pull(0);
  for (const Crossing* crossing : crossings) {
    const vec3 share = crossing->normal * weight;
    matrix += glm::outerProduct(share, crossing->normal);
    pull += share * glm::dot(crossing->normal, crossing->position - anchor);
  }

  // Solving along one eigenvector after another, the strongest first, leads to the face, the crease and the corner.
  const Eigensystem eigen = eigensystem_of(matrix);
  std::array order{0, 1, 2};
  std::ranges::sort(order, std::greater(), [&](int k) { return eigen.values[k]; });
  VertexPlaces places;
  vec3 place = anchor;
  const auto fits = [&](const Crossing* crossing) {
    return std::abs(glm::dot(crossing->normal, place - crossing->position)) < kMostMisfit;
  };
  for (const int k : order) {
    if (eigen.values[k] < kLeastVariance) break;
    place += eigen.vectors[k] * (glm::dot(eigen.vectors[k], pull) / eigen.values[k]);
    const vec3 in_cell = glm::clamp(place, cell - kCellSlack, cell + (1 + kCellSlack));
    if (k == order[0] || place == in_cell) {
      places = {in_cell};
    } else if (glm::distance(place, anchor) < kFarthestPlace && std::ranges::all_of(crossings, fits)) {
      places.sharper = {place, places.sharper_count++ > 0 ? places.sharper[0] : place};
    }
  }
  return places;
}

}  // namespace isomarch::meshing
