#include "mesh/formats/shaded_mesh.h"

#include <numeric>
#include <span>

#include "mesh/triangles/chunks.h"

namespace isomarch::meshing {
namespace {

constexpr double kCreaseCosine = 0.866;

// The corners at each vertex. Corner k of triangle t has the number 3t + k.
class CornersByVertex {
 public:
  explicit CornersByVertex(const TriangleMesh& mesh)
      : starts_(mesh.positions.size() + 1), corners_(3 * mesh.triangles.size()) {
    for (const Triangle& triangle : mesh.triangles) {
      for (const uint32_t vertex : triangle) starts_[vertex]++;
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto corner = static_cast<uint32_t>(corners_.size()); corner-- > 0;) {
      corners_[--starts_[mesh.triangles[corner / 3][corner % 3]]] = corner;
    }
  }

  std::span<const uint32_t> at(size_t vertex) const {
    return {corners_.data() + starts_[vertex], corners_.data() + starts_[vertex + 1]};
  }

 private:
  std::vector<uint32_t> starts_, corners_;
};

// Triangles around one vertex that are shaded as one surface. Weighing their normals by area keeps a wide, flat face
// flat beside a narrow fillet, and weighing their colours so keeps it from taking on the colour of its rim.
struct SmoothSide {
  uint32_t material;
  dvec3 area_vector{0};
  dvec3 color_sum{0};
  double weight = 0;

  bool accepts(const dvec3& other) const {
    const double product = glm::dot(area_vector, other);
    return product > 0 && product * product > kCreaseCosine * kCreaseCosine * glm::dot(area_vector, area_vector) *
                                                  glm::dot(other, other);
  }
};

}  // namespace

ShadedMesh split_at_creases(const TriangleMesh& mesh) {
  const CornersByVertex corners(mesh);
  const Srgb plain = to_srgb(mesh.materials.front().color);
  ShadedMesh shaded;
  shaded.triangles.resize(mesh.triangles.size());
  // Each chunk of positions first numbers its vertices from 0.
  std::vector<std::vector<ShadedVertex>> chunks((mesh.positions.size() + kLightChunk - 1) / kLightChunk);
  for_each_chunk(mesh.positions.size(), kLightChunk, [&](size_t first, size_t end) {
    std::vector<ShadedVertex>& vertices = chunks[first / kLightChunk];
    vertices.reserve((end - first) * 9 / 8);
    std::vector<SmoothSide> sides;
    for (auto position = static_cast<uint32_t>(first); position < end; position++) {
      sides.clear();
      Srgb color = plain;
      for (const uint32_t corner : corners.at(position)) {
        const dvec3 area_vector = mesh.area_vector(mesh.triangles[corner / 3]);
        const uint32_t material = mesh.material_of(corner / 3);
        auto side = std::ranges::find_if(
            sides, [&](const SmoothSide& each) { return each.material == material && each.accepts(area_vector); });
        if (side == sides.end()) {
          side = sides.insert(side, {material});
          if (!mesh.finishes.empty()) color = mesh.finishes[corner / 3].color;
          vertices.push_back({position, {}, color});
        }
        side->area_vector += area_vector;
        if (mesh.colors_vary) {
          side->color_sum += dvec3(to_linear(mesh.finishes[corner / 3].color)) * glm::length(area_vector);
          side->weight += glm::length(area_vector);
        }
        shaded.triangles[corner / 3][corner % 3] = vertices.size() - (sides.end() - side);
      }
      for (size_t i = 0; i < sides.size(); i++) {
        ShadedVertex& vertex = vertices[vertices.size() - sides.size() + i];
        vertex.normal = glm::normalize(sides[i].area_vector);
        if (mesh.colors_vary) vertex.color = to_srgb(sides[i].color_sum / sides[i].weight);
      }
    }
  });

  std::vector<uint32_t> starts{0};
  for (const std::vector<ShadedVertex>& chunk : chunks) starts.push_back(starts.back() + chunk.size());
  shaded.vertices.reserve(starts.back());
  for (std::vector<ShadedVertex>& chunk : chunks) {
    shaded.vertices.insert(shaded.vertices.end(), chunk.begin(), chunk.end());
    chunk = std::vector<ShadedVertex>();
  }
  for_each_chunk(mesh.triangles.size(), kLightChunk, [&](size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
      for (int k = 0; k < 3; k++) shaded.triangles[i][k] += starts[mesh.triangles[i][k] / kLightChunk];
    }
  });
  return shaded;
}

std::vector<std::vector<uint32_t>> triangles_by_material(const TriangleMesh& mesh) {
  std::vector<std::vector<uint32_t>> lists(mesh.materials.size());
  for (uint32_t i = 0; i < mesh.triangles.size(); i++) lists[mesh.material_of(i)].push_back(i);
  return lists;
}

}  // namespace isomarch::meshing
