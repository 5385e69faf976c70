#include "field/triangles/repair/orient.h"

#include <utility>

namespace isomarch::triangles {
namespace {

void turn_over(Corners& corners) { std::swap(corners[1], corners[2]); }

Shells measure_shells(const Surface& surface, const Edges& edges) {
  Groups groups = shells_of(surface, edges);
  Shells shells{{}, std::vector<uint32_t>(surface.size())};
  for (uint32_t face = 0; face < surface.size(); face++) {
    const uint32_t first = groups.find(face);
    if (first == face) shells.list.emplace_back();
    shells.of_face[face] = first == face ? static_cast<uint32_t>(shells.list.size() - 1) : shells.of_face[first];
    const Triangle triangle = surface.triangle(face);
    const dvec3 area = area_vector(triangle);
    Shells::Shell& shell = shells.list[shells.of_face[face]];
    shell.volume += glm::dot(area, triangle[0]) / 3;
    shell.area += glm::length(area);
  }
  return shells;
}

}  // namespace

std::vector<uint32_t> orient_patches(Surface& surface, const Edges& edges) {
  // Member 2 f is the front of triangle f, and 2 f + 1 its back. Each patch becomes two groups, one for each side.
  Groups sides(2 * surface.faces.size());
  edges.for_each([&](const Edge& edge) {
    if (edge.faces.size() != 2) return;
    const uint32_t a = edge.faces[0];
    const uint32_t b = edge.faces[1];
    // They are in one patch already. If they disagree it is a Moebius strip, and this edge is left as its seam.
    if (sides.find(2 * a) / 2 == sides.find(2 * b) / 2) return;
    const uint32_t disagree = edge.sense_in(surface.faces[a]) == edge.sense_in(surface.faces[b]) ? 1 : 0;
    sides.join(2 * a, 2 * b + disagree);
    sides.join(2 * a + 1, 2 * b + 1 - disagree);
  });
  std::vector<double> fronts(2 * surface.faces.size());  // how much of each side is the front of its triangles
  for (uint32_t face = 0; face < surface.size(); face++) fronts[sides.find(2 * face)] += surface.area(face);
  std::vector<uint32_t> patches(surface.size());
  for (uint32_t face = 0; face < surface.size(); face++) {
    const uint32_t side = sides.find(2 * face);
    if (std::pair(fronts[side], side ^ 1U) < std::pair(fronts[side ^ 1U], side)) turn_over(surface.faces[face]);
    patches[face] = side / 2;
  }
  return patches;
}

Shells orient_shells(Surface& surface, const Edges& edges, const BoxTree& tree) {
  Shells shells = measure_shells(surface, edges);
  // The whole mesh may be inside out. A shell that goes against the whole is a cavity until a corner of it is found
  // outside the other shells.
  double total = 0;
  for (const Shells::Shell& shell : shells.list) total += shell.volume;
  const auto agrees = [&](uint32_t face) { return (shells.list[shells.of_face[face]].volume < 0) == (total < 0); };
  for (Shells::Shell& shell : shells.list) shell.is_cavity = (shell.volume < 0) != (total < 0);
  constexpr double kTrials = 256;  // evenly over a shell's area
  std::vector<double> untried(shells.list.size(), kInfinity);
  for (uint32_t face = 0; face < surface.size(); face++) {
    const uint32_t index = shells.of_face[face];
    Shells::Shell& shell = shells.list[index];
    if (!shell.is_cavity) continue;
    untried[index] += surface.area(face);
    if (untried[index] < shell.area / kTrials) continue;
    untried[index] = 0;
    for (const dvec3& corner : surface.triangle(face))
      shell.is_cavity &= tree.winding_number(surface, corner, agrees) != 0;
  }

  for (uint32_t face = 0; face < surface.size(); face++) {
    const Shells::Shell& shell = shells.list[shells.of_face[face]];
    if ((shell.volume < 0) != shell.is_cavity) turn_over(surface.faces[face]);
  }
  return shells;
}

}  // namespace isomarch::triangles
