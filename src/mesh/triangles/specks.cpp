#include "mesh/triangles/specks.h"

#include <cmath>
#include <numeric>
#include <unordered_map>

#include "mesh/triangles/chunks.h"

namespace isomarch::meshing {
namespace {

constexpr uint32_t kMostVerticesOfSpeck = 64;

// For each vertex, the lowest vertex of its connected piece, by union-find.
std::vector<uint32_t> label_pieces(const TriangleMesh& mesh) {
  std::vector<uint32_t> parent(mesh.positions.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](uint32_t vertex) {
    while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
  };
  for (const Triangle& triangle : mesh.triangles) {
    const uint32_t a = root_of(triangle[0]), b = root_of(triangle[1]), c = root_of(triangle[2]);
    parent[a] = parent[b] = parent[c] = std::min({a, b, c});
  }
  // A parent is never higher than its child, so it already has its label.
  for (uint32_t& label : parent) label = parent[label];
  return parent;
}

}  // namespace

void remove_specks(TriangleMesh& mesh, double least_volume) {
  const std::vector<uint32_t> piece = label_pieces(mesh);
  std::vector<uint8_t> vertices(piece.size());
  for (const uint32_t label : piece) {
    if (vertices[label] <= kMostVerticesOfSpeck) vertices[label]++;
  }
  const auto piece_of = [&](uint32_t triangle) { return piece[mesh.triangles[triangle][0]]; };
  const std::vector<uint32_t> suspects =
      indices_where(mesh.triangles.size(), [&](uint32_t i) { return vertices[piece_of(i)] <= kMostVerticesOfSpeck; });

  std::unordered_map<uint32_t, double> volumes;
  for (const uint32_t i : suspects) {
    const dvec3 arm = dvec3(mesh.positions[mesh.triangles[i][0]]) - dvec3(mesh.positions[piece_of(i)]);
    volumes[piece_of(i)] += glm::dot(arm, mesh.area_vector(mesh.triangles[i])) / 6;
  }
  for (const uint32_t i : suspects) {
    if (std::abs(volumes[piece_of(i)]) < least_volume) mesh.triangles[i] = kRemoved;
  }
}

}  // namespace isomarch::meshing
