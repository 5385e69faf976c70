#include "field/triangles/repair/repair.h"

#include <tbb/parallel_for.h>

#include <cmath>
#include <utility>

#include "field/triangles/repair/boundary.h"
#include "field/triangles/repair/holes.h"
#include "field/triangles/repair/orient.h"
#include "field/triangles/repair/weld.h"

namespace isomarch::triangles {
namespace {

// Moves the chosen triangles to `sheets`. Returns whether there were any.
bool set_aside(const std::vector<bool>& chosen, Surface& surface, std::vector<uint32_t>& patches,
               std::vector<Corners>& sheets) {
  uint32_t kept = 0;
  for (uint32_t face = 0; face < surface.size(); face++) {
    if (chosen[face]) {
      sheets.push_back(surface.faces[face]);
    } else {
      patches[kept] = patches[face];
      surface.faces[kept++] = surface.faces[face];
    }
  }
  surface.faces.resize(kept);
  patches.resize(kept);
  return kept < chosen.size();
}

// A wall that two parts share ends on their surface, so its corners are tried a little way in.
bool is_buried(const Triangle& triangle, const Repaired& solid) {
  const dvec3 middle = (triangle[0] + triangle[1] + triangle[2]) / 3.0;
  const auto is_inside = [&](const dvec3& p) {
    return solid.tree.winding_number(solid.closed, glm::mix(p, middle, 0.01)) != 0;
  };
  return is_inside(middle) && std::ranges::all_of(triangle, is_inside);
}

}  // namespace

Repaired repair(Surface welded, double tolerance) {
  Repaired result{std::move(welded)};
  Surface& surface = result.closed;
  Edges edges(surface);
  if (close_cracks(surface, edges)) edges = Edges(surface);
  std::vector<Corners> sheets;
  if (drop_duplicates(surface, edges, sheets)) edges = Edges(surface);

  std::vector<uint32_t> patches = orient_patches(surface, edges);
  if (set_aside(find_sheets(surface, edges, patches), surface, patches, sheets)) edges = Edges(surface);

  const uint32_t uncapped = surface.size();
  if (const std::vector<Corners> caps = make_caps(surface, edges); !caps.empty()) {
    surface.faces.insert(surface.faces.end(), caps.begin(), caps.end());
    patches.resize(surface.size(), UINT32_MAX);  // the caps are a patch of their own
    edges = Edges(surface);
  }

  result.tree = BoxTree(surface);
  const Shells shells = orient_shells(surface, edges, result.tree);
  for (uint32_t face = 0; face < uncapped; face++) {
    const Shells::Shell& shell = shells.list[shells.of_face[face]];
    if (std::abs(shell.volume) <= tolerance * shell.area) sheets.push_back(surface.faces[face]);
  }
  result.boundary = find_boundary(surface, edges, result.tree, patches, shells, tolerance);

  std::vector<uint8_t> buried(sheets.size());
  tbb::parallel_for(size_t{0}, sheets.size(),
                    [&](size_t i) { buried[i] = is_buried(surface.triangle(sheets[i]), result) ? 1 : 0; });
  for (size_t i = 0; i < sheets.size(); i++) {
    if (buried[i] == 0) result.sheets.add(surface.triangle(sheets[i]));
  }
  return result;
}

}  // namespace isomarch::triangles
