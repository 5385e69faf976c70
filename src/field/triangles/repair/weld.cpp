#include "field/triangles/repair/weld.h"

#include <bit>
#include <utility>

namespace isomarch::triangles {
namespace {

constexpr uint32_t kNoVertex = UINT32_MAX;

// Numbers the cells of a grid over unit coordinates, with 21 bits for each axis.
uint64_t cell_of(const vec3& point, double cells_per_unit) {
  const glm::vec<3, uint64_t> cell(dvec3(point) * cells_per_unit + (0x1p20 + 0.5));
  return cell.x << 42U | cell.y << 21U | cell.z;
}

void renumber(std::vector<Corners>& faces, const std::vector<uint32_t>& numbers) {
  for (Corners& corners : faces) corners = {numbers[corners[0]], numbers[corners[1]], numbers[corners[2]]};
  std::erase_if(faces, [](const Corners& c) { return c[0] == c[1] || c[1] == c[2] || c[2] == c[0]; });
}

}  // namespace

Surface weld(const Soup& soup, const dvec3& centre, double half_side) {
  constexpr double kCellsPerUnit = 1e6;
  Surface surface{{}, soup.faces};
  std::vector<uint32_t> numbers(soup.vertices.size(), kNoVertex);
  // A hash table with linear probing, from a cell to the first vertex in it.
  std::vector<uint32_t> table(std::bit_ceil(soup.vertices.size() * 4 / 3 + 2), kNoVertex);
  const int shift = 64 - std::countr_zero(table.size());
  std::vector<uint64_t> cells;
  for (const Corners& corners : soup.faces) {
    for (const uint32_t corner : corners) {
      if (numbers[corner] != kNoVertex) continue;
      const vec3 point = (soup.vertices[corner] - centre) / half_side;
      const uint64_t cell = cell_of(point, kCellsPerUnit);
      size_t slot = (cell ^ cell >> 31U) * 0x9e3779b97f4a7c15U >> shift;
      while (table[slot] != kNoVertex && cells[table[slot]] != cell) slot = (slot + 1) & (table.size() - 1);
      if (table[slot] == kNoVertex) {
        table[slot] = static_cast<uint32_t>(cells.size());
        cells.push_back(cell);
        surface.vertices.push_back(point);
      }
      numbers[corner] = table[slot];
    }
  }
  renumber(surface.faces, numbers);
  return surface;
}

bool close_cracks(Surface& surface, const Edges& edges) {
  // A crack is narrower than this, and than this share of the open edges beside it.
  constexpr float kWidestCrack = 1e-3f;
  constexpr float kShareOfEdge = 0.1f;
  constexpr double kCellsPerUnit = 0.5 / kWidestCrack;
  const std::vector<vec3>& vertices = surface.vertices;
  std::vector<float> reaches(vertices.size(), kInfinity);
  edges.for_each([&](const Edge& edge) {
    if (edge.faces.size() != 1) return;
    const float reach = std::min(kShareOfEdge * glm::distance(vertices[edge.from], vertices[edge.to]), kWidestCrack);
    for (const uint32_t end : {edge.from, edge.to}) reaches[end] = std::min(reaches[end], reach);
  });
  std::vector<std::pair<uint64_t, uint32_t>> open;  // vertices, by their cells
  for (uint32_t i = 0; i < vertices.size(); i++) {
    if (reaches[i] < kInfinity) open.emplace_back(cell_of(vertices[i], kCellsPerUnit), i);
  }
  std::ranges::sort(open);

  Groups merged(vertices.size());
  bool changed = false;
  for (const auto& [own_cell, own] : open) {
    // A cell is twice as wide as any reach, so the corners of a cube about the vertex find all the cells that matter.
    std::array<uint64_t, 8> near;
    for (unsigned k = 0; k < near.size(); k++) {
      const vec3 corner = vec3(k & 1U, k >> 1U & 1U, k >> 2U) * 2.0f - 1.0f;
      near[k] = cell_of(vertices[own] + corner * reaches[own], kCellsPerUnit);
      if (std::count(near.begin(), near.begin() + k, near[k]) > 0) continue;
      auto other = std::ranges::lower_bound(open, std::pair(near[k], 0U));
      for (; other != open.end() && other->first == near[k] && other->second < own; ++other) {
        const uint32_t i = other->second;
        if (glm::distance(vertices[own], vertices[i]) > std::min(reaches[own], reaches[i])) continue;
        merged.join(own, i);
        changed = true;
      }
    }
  }
  if (!changed) return false;
  std::vector<uint32_t> numbers(vertices.size());
  for (uint32_t i = 0; i < numbers.size(); i++) numbers[i] = merged.find(i);
  renumber(surface.faces, numbers);
  return true;
}

bool drop_duplicates(Surface& surface, const Edges& edges, std::vector<Corners>& sheets) {
  struct Marks {
    bool repeats = false;      // an earlier triangle has its vertices
    bool has_twin = false;     // a later one has them, and faces the other way
    bool is_on_rim = false;    // more triangles run one way than the other along an edge of it
    bool has_singles = false;  // of the first triangle of a shell: some triangle of the shell is in no pair
  };
  std::vector<Marks> marks(surface.size());
  std::vector<std::pair<uint32_t, uint32_t>> tips;  // the third vertex of each triangle on an edge, and that triangle
  edges.for_each([&](const Edge& edge) {
    tips.clear();
    for (const uint32_t face : edge.faces) {
      const Corners& c = surface.faces[face];
      tips.emplace_back(c[0] ^ c[1] ^ c[2] ^ edge.from ^ edge.to, face);
    }
    if (tips.size() > 2) std::ranges::sort(tips);
    for (size_t i = 1; i < tips.size(); i++) {
      if (tips[i].first != tips[i - 1].first) continue;
      const uint32_t first = tips[i - 1].second;
      const uint32_t second = tips[i].second;
      marks[second].repeats = true;
      marks[first].has_twin = edge.sense_in(surface.faces[first]) != edge.sense_in(surface.faces[second]);
    }
  });
  if (std::ranges::none_of(marks, &Marks::repeats)) return false;

  Groups shells = shells_of(surface, edges);
  edges.for_each([&](const Edge& edge) {
    if (edge.excess_in(surface) == 0) return;
    for (const uint32_t face : edge.faces) marks[face].is_on_rim = true;
  });
  for (uint32_t face = 0; face < surface.size(); face++) {
    marks[shells.find(face)].has_singles |= !marks[face].repeats && !marks[face].has_twin;
  }
  std::vector<Corners> kept;
  for (uint32_t face = 0; face < surface.size(); face++) {
    const bool is_wall = marks[face].has_twin && !marks[face].is_on_rim && marks[shells.find(face)].has_singles;
    if (!marks[face].repeats) (is_wall ? sheets : kept).push_back(surface.faces[face]);
  }
  surface.faces = std::move(kept);
  return true;
}

}  // namespace isomarch::triangles
