#include "mesh/contour/surface_probes.h"

#include <cmath>

#include "mesh/contour/octree.h"
#include "mesh/triangles/chunks.h"

namespace isomarch::meshing {
namespace {

// Normals within 25 degrees count as parallel. Those on the two sides of a wall are so, but opposite.
constexpr float kParallelCosine = 0.9f;
// A ghost has no depth. A wall has at least this much, in cells.
constexpr float kLeastWallDepth = 0.001f;

// A packet of points, moved onto the surface by Newton's method.
struct Probes {
  FieldReader& reader;
  int count;
  Points position{}, normal{};
  Floats distance{};  // that was left before the last step

  Probes(FieldReader& reader, std::span<const vec3> starts, float longest_step, float cell)
      : reader(reader), count(static_cast<int>(starts.size())) {
    for (int i = 0; i < count; i++) position.set(i, starts[i]);
    reader.focus(starts, 1.35f * longest_step + cell);
    for (int step = 0; step < 2; step++, longest_step /= 4) {
      reader.measure(position, count, distance, normal);
      for (int i = 0; i < count; i++) {
        position.set(i, position[i] - normal[i] * std::clamp(distance[i], -longest_step, longest_step));
      }
    }
  }

  // Reads the field at a depth below each point.
  void measure_below(const Floats& depth, Floats& found, Points& direction) const {
    Points below{};
    for (int i = 0; i < count; i++) below.set(i, position[i] - normal[i] * depth[i]);
    reader.measure(below, count, found, direction);
  }
};

Probes probes_from_bricks(FieldReader& reader, const Lattice& lattice, std::span<const ivec3> bricks) {
  std::array<vec3, kPacketSize> centres;
  for (size_t i = 0; i < bricks.size(); i++) centres[i] = centre_of_bricks(lattice, bricks[i]);
  return {reader, {centres.data(), bricks.size()}, radius_of_bricks(lattice), static_cast<float>(lattice.cell)};
}

}  // namespace

Box extent_of_surface(FieldReaders& readers, const Lattice& lattice, std::span<const ivec3> bricks) {
  const auto probe = [&](size_t first, size_t end, std::vector<vec3>& found) {
    const Probes probes = probes_from_bricks(readers.local(), lattice, bricks.subspan(first, end - first));
    for (int i = 0; i < probes.count; i++) {
      if (std::abs(probes.distance[i]) < radius_of_bricks(lattice) / 4) found.push_back(probes.position[i]);
    }
  };
  Box box;
  for (const vec3& point : collect_from_chunks<vec3>(bricks.size(), kPacketSize, probe))
    box = box.joined({point, point});
  return box;
}

std::vector<vec3> find_thin_walls(FieldReaders& readers, const Lattice& lattice, std::span<const ivec3> bricks) {
  const auto cell = static_cast<float>(lattice.cell);
  const auto probe = [&](size_t first, size_t end, std::vector<vec3>& found) {
    const Probes probes = probes_from_bricks(readers.local(), lattice, bricks.subspan(first, end - first));
    // One cell below a thin wall's face, there is empty space that lies beyond an opposite face.
    Floats depth, beyond;
    Points direction;
    std::ranges::fill(depth.lane, cell);
    probes.measure_below(depth, beyond, direction);
    LaneSet suspects = 0;
    for (int i = 0; i < probes.count; i++) {
      if (std::abs(probes.distance[i]) > cell || beyond[i] < 0.02f * cell || beyond[i] > cell ||
          glm::dot(direction[i], probes.normal[i]) > -kParallelCosine) {
        continue;
      }
      suspects |= LaneSet{1} << i;
      depth[i] = (cell - beyond[i]) / 4;  // off the middle, where the field has no slope
    }
    if (suspects == 0) return;
    Floats within;
    probes.measure_below(depth, within, direction);
    for (int i = 0; i < probes.count; i++) {
      // A probe that has landed on a corner has no face's normal.
      const bool is_on_face = glm::dot(direction[i], probes.normal[i]) > kParallelCosine;
      if (has_lane(suspects, i) && is_on_face && within[i] < -kLeastWallDepth * cell)
        found.push_back(probes.position[i]);
    }
  };
  return collect_from_chunks<vec3>(bricks.size(), kPacketSize, probe);
}

std::vector<vec3> find_thin_solid_near(FieldReaders& readers, std::span<const vec3> places) {
  const float cell = readers.field().cell;
  const auto probe = [&](size_t first, size_t end, std::vector<vec3>& found) {
    const Probes probes(readers.local(), places.subspan(first, end - first), cell, cell);
    const auto read_at_depth = [&](float cells) {
      Floats depth, distance;
      Points direction;
      std::ranges::fill(depth.lane, cells * cell);
      probes.measure_below(depth, distance, direction);
      return distance;
    };
    // A ghost has nothing solid below it, and the wall of a bubble has no empty space.
    const Floats within = read_at_depth(1.0f / 64), beyond = read_at_depth(1);
    for (int i = 0; i < probes.count; i++) {
      if (within[i] < -kLeastWallDepth * cell && beyond[i] > 0 && beyond[i] < cell) found.push_back(probes.position[i]);
    }
  };
  return collect_from_chunks<vec3>(places.size(), kPacketSize, probe);
}

}  // namespace isomarch::meshing
