#include "world/scatter.h"

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <random>
#include <unordered_map>

#include "world/drop.h"

namespace isomarch {
namespace {

constexpr double kExtentOfEndlessGround = 10;
constexpr size_t kDartsAtOnce = 1024;

// How long the search may go on. Each place that it finds earns it more.
bool is_hopeless(size_t places, size_t darts, size_t readings_of_the_field) {
  return darts >= 100'000 + 50 * places || readings_of_the_field >= 10'000'000 + 10'000 * places;
}

// The places that are taken, in a grid whose cells are at least as wide as the spacing.
class TakenPlaces {
 public:
  TakenPlaces(const Box& area, double spacing)
      : corner_(area.low.x, area.low.z),
        spacing_(spacing),
        cell_(std::max({spacing, area.size().x / kMostCells, area.size().z / kMostCells})) {}

  bool has_room_at(const dvec2& place) const {
    if (spacing_ == 0) return true;
    const int64_t cell = cell_of(place);
    for (int neighbour = 0; neighbour < 9; neighbour++) {
      const auto [first, end] = by_cell_.equal_range(cell + (neighbour / 3 - 1) * kRow + (neighbour % 3 - 1));
      if (std::any_of(first, end, [&](const auto& taken) { return glm::distance(taken.second, place) < spacing_; }))
        return false;
    }
    return true;
  }

  void take(const dvec2& place) {
    if (spacing_ > 0) by_cell_.emplace(cell_of(place), place);
  }

 private:
  static constexpr double kMostCells = 1e6;  // along a side
  static constexpr int64_t kRow = 1'000'003;

  int64_t cell_of(const dvec2& place) const {
    const dvec2 cell = (place - corner_) / cell_;
    return static_cast<int64_t>(cell.y) * kRow + static_cast<int64_t>(cell.x);
  }

  dvec2 corner_;
  double spacing_, cell_;
  std::unordered_multimap<int64_t, dvec2> by_cell_;
};

// The part of the area that lies over the ground's box.
Box area_over(const Box& ground, const std::optional<dvec2>& extents) {
  dvec3 half_size(Box::kEndless);
  for (const int axis : {0, 2}) {
    const bool is_endless = ground.low[axis] <= -Box::kEndless || ground.high[axis] >= Box::kEndless;
    if (extents || is_endless) half_size[axis] = extents.value_or(dvec2(kExtentOfEndlessGround))[axis / 2] / 2;
  }
  return ground.overlap(Box::around_origin(half_size));
}

// Dart throwing (Cook 1986): each random place is kept if it has room, and if what falls there lands.
std::vector<dvec3> thrown_darts(const Scatter& scatter, const Box& area, DropTarget& target) {
  // The standard fixes this engine's numbers, but not those of its distributions.
  std::mt19937_64 engine(scatter.seed);
  const auto along = [&](int axis) {
    return std::lerp(area.low[axis], area.high[axis], static_cast<double>(engine() >> 11U) * 0x1p-53);
  };
  TakenPlaces taken(area, scatter.spacing);
  std::vector<dvec3> points;
  for (size_t thrown = 0;
       std::ssize(points) < scatter.count && !is_hopeless(points.size(), thrown, target.readings());) {
    std::vector<dvec2> darts;
    for (const size_t end = thrown + std::min(kDartsAtOnce, thrown + scatter.count); thrown < end; thrown++) {
      const dvec2 dart{along(0), along(2)};
      if (taken.has_room_at(dart)) darts.push_back(dart);
    }
    const std::vector<std::optional<dvec3>> landings = target.landings(darts);
    for (size_t i = 0; i < darts.size() && std::ssize(points) < scatter.count; i++) {
      const std::optional<dvec3>& landing = landings[i];
      if (!landing || !taken.has_room_at(darts[i])) continue;
      taken.take(darts[i]);
      points.push_back(*landing);
    }
  }
  return points;
}

// Returns the angles about x, y and z that take the y axis a share of the way to the normal, by the shortest turn.
dvec3 tilt_degrees(const dvec3& normal, double share) {
  const double lean = std::hypot(normal.x, normal.z);
  if (lean == 0) return dvec3(0);
  // In a frame that is turned about y until the normal leans toward z, the tilt is about x.
  const dmat3 heading = rotation({0, glm::degrees(std::atan2(normal.x, normal.z)), 0});
  const dmat3 tilt =
      heading * rotation({share * glm::degrees(std::atan2(lean, normal.y)), 0, 0}) * glm::transpose(heading);
  return glm::degrees(dvec3(std::atan2(tilt[1].z, tilt[2].z), std::atan2(-tilt[0].z, std::hypot(tilt[0].x, tilt[0].y)),
                            std::atan2(tilt[0].y, tilt[0].x)));
}

}  // namespace

std::vector<Placement> scattered(const Scatter& scatter, const Shape& ground) {
  const Box area = area_over(bounds_of(ground).box, scatter.area);
  if (area.empty()) return {};
  DropTarget target(ground, area);
  const std::vector<dvec3> points = thrown_darts(scatter, area, target);
  const std::vector<dvec3> normals =
      scatter.align > 0 ? target.normals(points) : std::vector(points.size(), dvec3(0, 1, 0));
  std::vector<Placement> placements;
  placements.reserve(points.size());
  for (size_t i = 0; i < points.size(); i++) {
    placements.push_back({.rotate_degrees = tilt_degrees(normals[i], scatter.align), .translate = points[i]});
  }
  return placements;
}

}  // namespace isomarch
