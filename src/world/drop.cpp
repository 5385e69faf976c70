#include "world/drop.h"

#include <algorithm>

#include "field/evaluate/measure.h"

namespace isomarch {
namespace {

// These three are in units of the size of the area and the shape.
constexpr double kLeastDropStep = 1e-5;  // about a hundred times the rounding error of a float
constexpr double kNormalSpan = 2e-4;
constexpr double kEndlessFall = 100;

constexpr int kMostDropSteps = 10'000;

// A point on its way down, with the last reading of the field above it.
struct Fall {
  size_t place;
  double y;
  double last_y = 0;
  std::optional<double> last_distance;
};

}  // namespace

DropTarget::DropTarget(const Shape& shape, const Box& area)
    : origin_(area.centre().x, 0, area.centre().z), tape_({&shape, 1}, origin_) {
  const Box box = bounds_of(shape).box;
  const bool has_top = box.high.y < Box::kEndless;
  const bool has_bottom = box.low.y > -Box::kEndless;
  double size = std::max(
      {area.size().x, area.size().z, has_top ? std::abs(box.high.y) : 0, has_bottom ? std::abs(box.low.y) : 0});
  if (size == 0) size = 1;
  least_step_ = kLeastDropStep * size;
  top_ = has_top ? box.high.y + 4 * least_step_ : kEndlessFall * size;
  bottom_ = has_bottom ? box.low.y - 4 * least_step_ : -kEndlessFall * size;
  // Across the opening of a flush cut the field touches 0, so a fall ends only a little inside. A fractal has no
  // inside.
  const bool has_inside = std::ranges::all_of(
      tape_.entries(), [](const TapeEntry& entry) { return entry.instruction->bounds.zero == Zero::crossed; });
  level_ = has_inside ? -least_step_ / 10 : least_step_;
}

// Sphere tracing, for all the places at once. The secant through the last two readings gives the surface itself.
std::vector<std::optional<dvec3>> DropTarget::landings(std::span<const dvec2> places) {
  std::vector<std::optional<dvec3>> landed(places.size());
  std::vector<Fall> falls;
  for (size_t i = 0; i < places.size(); i++) falls.push_back({i, top_});
  std::vector<vec3> points;
  for (int step = 0; step < kMostDropSteps && !falls.empty(); step++) {
    points.clear();
    for (const Fall& fall : falls)
      points.emplace_back(dvec3(places[fall.place].x, fall.y, places[fall.place].y) - origin_);
    const std::vector<Measurement> field = measure(best_isa(), tape_, points);
    readings_ += points.size();
    size_t still_falling = 0;
    for (size_t i = 0; i < falls.size(); i++) {
      const Fall fall = falls[i];
      const double distance = field[i].distance;
      if (distance > level_) {
        const double y = fall.y - std::max<double>(field[i].step, least_step_);
        if (fall.y > bottom_) falls[still_falling++] = {fall.place, y, fall.y, distance};
      } else if (fall.last_distance) {
        const double share = std::clamp(*fall.last_distance / (*fall.last_distance - distance), 0.0, 1.0);
        landed[fall.place] = dvec3(places[fall.place].x, std::lerp(fall.last_y, fall.y, share), places[fall.place].y);
      }
    }
    falls.resize(still_falling);
  }
  return landed;
}

std::vector<dvec3> DropTarget::normals(std::span<const dvec3> points) const {
  const dmat3 offsets(least_step_ * kNormalSpan / kLeastDropStep);
  std::vector<vec3> samples;
  for (const dvec3& point : points) {
    for (int axis = 0; axis < 3; axis++) {
      samples.insert(samples.end(), {vec3(point - origin_ + offsets[axis]), vec3(point - origin_ - offsets[axis])});
    }
  }
  const std::vector<Measurement> field = measure(best_isa(), tape_, samples);
  std::vector<dvec3> normals;
  for (size_t first = 0; first < field.size(); first += 6) {
    const auto rise = [&](size_t axis) { return field[first + 2 * axis].field - field[first + 2 * axis + 1].field; };
    const dvec3 gradient(rise(0), rise(1), rise(2));
    normals.push_back(glm::length(gradient) > 0 ? glm::normalize(gradient) : dvec3(0, 1, 0));
  }
  return normals;
}

}  // namespace isomarch
