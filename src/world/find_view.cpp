#include "world/find_view.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "field/evaluate/measure.h"
#include "field/survey/glsl_survey.h"

namespace isomarch {
namespace {

// The default direction from the subject to the camera: in front, a little to the right and above.
constexpr vec3 kUsualSide{0.466f, 0.391f, 0.793f};

struct Axes {
  vec3 forward, right, up;
  explicit Axes(const vec3& direction)
      : forward(glm::normalize(direction)),
        right(glm::normalize(glm::cross(forward, vec3(0, 1, 0)))),
        up(glm::cross(right, forward)) {}
};

// A floor, a ceiling or a wall: a plane across one axis, with the solid behind it.
struct Backdrop {
  vec3 normal;
  float offset;
  float ripple = 0;  // half the height range of its ripples or tiles, which is the same near and far
  bool holds(const SurfaceSample& sample) const {
    const float height = std::abs(glm::dot(sample.position, normal) - offset);
    const bool faces_alike = ripple > 0 || glm::dot(sample.normal, normal) > 0;
    return faces_alike && height <= 1.5f * ripple + 2e-3f * glm::length(sample.position);
  }
};

// Finds the backdrop with this normal. If distant samples facing that way lie near one plane, it is that plane.
// Otherwise it is the side of the box around all the samples whose inward normal this is.
Backdrop find_backdrop(std::span<const SurfaceSample> surface, const vec3& normal) {
  float hindmost = kInfinity;
  float low = kInfinity;
  float high = -kInfinity;
  for (const SurfaceSample& sample : surface) {
    const float offset = glm::dot(sample.position, normal);
    hindmost = std::min(hindmost, offset);
    if (glm::length(sample.position) < kSurveyReach / 8 || glm::dot(sample.normal, normal) < 0.7f) continue;
    low = std::min(low, offset);
    high = std::max(high, offset);
  }
  const bool reaches_far = low <= high && high - low < 0.02f * kSurveyReach;
  return reaches_far ? Backdrop{normal, (low + high) / 2, (high - low) / 2} : Backdrop{normal, hindmost};
}

// Returns the surface samples that are on no backdrop, or none if the remaining surface is unbounded too.
std::vector<SurfaceSample> find_subject(const SampledField& field) {
  std::vector<SurfaceSample> subject = find_surface(field, Box::everywhere());
  std::vector<Backdrop> backdrops;
  for (int axis = 0; axis < 3; axis++) {
    for (const float facing : {1.0f, -1.0f}) backdrops.push_back(find_backdrop(subject, mat3(facing)[axis]));
  }
  // At first, few samples land on a small object on a floor, and only on its top. Later rounds sample around those.
  for (int round = 0;; round++) {
    for (const Backdrop& backdrop : backdrops) {
      std::erase_if(subject, [&](const SurfaceSample& sample) { return backdrop.holds(sample); });
    }
    const Box hull = hull_of(subject);
    if (hull.empty() || glm::length(hull.size()) > kSurveyReach / 2) return {};
    if (round == 2) return subject;
    const double margin = std::max(largest(hull.size()) / 2, 0.02 * glm::length(hull.centre()));
    std::ranges::copy(find_surface(field, hull.grown(margin)), std::back_inserter(subject));
  }
}

// Returns the camera distance at which the subject fits in view from every side, as a turntable needs.
float fitting_distance(std::span<const SurfaceSample> subject, const vec3& target, const Lens& lens) {
  constexpr int kSides = 12;
  constexpr float kFill = 0.9f;
  float distance = 0;
  for (int side = 0; side < kSides; side++) {
    const Axes frame(-vec3(rotation({0, 360.0 * side / kSides, 0}) * dvec3(kUsualSide)));
    for (const SurfaceSample& sample : subject) {
      const vec3 p = sample.position - target;
      const float aside = std::max(std::abs(glm::dot(p, frame.right)) / lens.aspect, std::abs(glm::dot(p, frame.up)));
      distance = std::max(distance, aside / (kFill * lens.tan_half_fov) - glm::dot(p, frame.forward));
    }
  }
  return distance;
}

// A 12 x 8 pixel test render of depths and normals, used to score a viewpoint.
class Glimpse {
 public:
  static constexpr int kColumns = 12;
  static constexpr int kRays = kColumns * 8;

  Glimpse(const SampledField& field, const Viewpoint& view, const Lens& lens) {
    constexpr int kSteps = 72;
    const vec3 eye = view.position;
    clearance_ = field({&eye, 1}).front();
    if (!(clearance_ > 0)) return;
    const Axes frame(view.target - view.position);
    std::array<vec3, kRays> directions;
    for (int i = 0; i < kRays; i++) {
      const vec2 at = (vec2(i % kColumns, i / kColumns) + 0.5f) / vec2(kColumns, kRays / kColumns) * 2.0f - 1.0f;
      directions[i] =
          glm::normalize(frame.forward + lens.tan_half_fov * (at.x * lens.aspect * frame.right + at.y * frame.up));
    }
    std::array<float, kRays> t{};
    std::array<vec3, kRays> points;
    std::vector<float> values(kRays, clearance_);
    const auto has_hit = [&](int i) { return values[i] < 0.005f * t[i]; };
    for (int step = 0; step < kSteps; step++) {
      for (int i = 0; i < kRays; i++) {
        if (!has_hit(i)) t[i] = std::min(t[i] + values[i], kSurveyReach);
        points[i] = eye + t[i] * directions[i];
      }
      values = field(points);
    }
    std::array<vec3, kRays> normals;
    for (int axis = 0; axis < 3; axis++) {
      std::array<vec3, kRays> beside = points;
      for (int i = 0; i < kRays; i++) beside[i][axis] += 0.005f * t[i];
      const std::vector<float> there = field(beside);
      for (int i = 0; i < kRays; i++) normals[i][axis] = there[i] - values[i];
    }
    for (int i = 0; i < kRays; i++) {
      const bool is_surface = has_hit(i) && t[i] < kSurveyReach && glm::length(normals[i]) > 0;
      normals[i] = is_surface ? glm::normalize(normals[i]) : vec3(0);
      if (is_surface) depths_.push_back(t[i]);
      // Neighbouring rays that meet surfaces facing different ways have an edge or a sharp curve between them.
      if (i % kColumns > 0 && glm::distance(normals[i], normals[i - 1]) > 0.6f) edges_++;
      if (i >= kColumns && glm::distance(normals[i], normals[i - kColumns]) > 0.6f) edges_++;
    }
    std::ranges::sort(depths_);
  }

  float share_of_surface() const { return static_cast<float>(depths_.size()) / kRays; }
  // Returns a quantile of the hit depths: the fraction `share` of the hits is nearer than the result.
  float depth(float share) const {
    return depths_[static_cast<size_t>(share * static_cast<float>(depths_.size() - 1))];
  }

  // Scores the view. It is high if the picture is mostly surface, has detail and a range of depths, and has nothing
  // right in front of the lens.
  float merit() const {
    if (depths_.empty()) return 0;
    const float filled = std::min(share_of_surface() / 0.7f, 1.0f);
    const float detail = std::min(static_cast<float>(edges_) / kRays, 0.5f) + 0.01f;
    const float recession = std::min(std::log(depth(0.9f) / depth(0.1f)), 1.5f) + 0.3f;
    const float room = std::min(depth(0) / depth(0.5f) / 0.35f, 1.0f) * std::min(clearance_ / depth(0.5f) / 0.1f, 1.0f);
    return filled * detail * recession * room;
  }

 private:
  float clearance_ = 0;
  std::vector<float> depths_;
  int edges_ = 0;
};

// Whether a straight line runs outside the solid.
bool is_clear(const SampledField& field, const vec3& from, const vec3& to) {
  constexpr int kPoints = 128;
  std::vector<vec3> points(kPoints);
  for (int i = 0; i < kPoints; i++) points[i] = glm::mix(from, to, static_cast<float>(i) / kPoints);
  return std::ranges::all_of(field(points), [](float value) { return value > 0; });
}

// Frames the subject from kUsualSide, or from another side if a wall is in the way.
std::optional<Viewpoint> framed(const SampledField& field, std::span<const SurfaceSample> subject, const Lens& lens) {
  const Box hull = hull_of(subject);
  if (subject.empty() || largest(hull.size()) == 0) return std::nullopt;
  const vec3 target = hull.centre();
  const float distance = fitting_distance(subject, target, lens);
  float radius = 0;
  for (const SurfaceSample& sample : subject) radius = std::max(radius, glm::distance(sample.position, target));
  for (const double degrees : {0, -60, 180, 120}) {
    const vec3 side = rotation({0, degrees, 0}) * dvec3(kUsualSide);
    if (is_clear(field, target + distance * side, target + 1.1f * radius * side))
      return Viewpoint{target + distance * side, target};
  }
  return std::nullopt;
}

std::optional<Viewpoint> best_of_many(const SampledField& field, const Lens& lens) {
  constexpr int kPlaces = 1500;
  constexpr int kGlimpses = 200;
  SurveyRandom random;
  std::optional<Viewpoint> best;
  float best_merit = 0;
  for (int place = 0, glimpses = 0; place < kPlaces && glimpses < kGlimpses; place++) {
    // Most shaders put their subject at the origin, and look at it from a few units away.
    const float radius = random.scale(0.3f, place % 4 == 0 ? 300 : 20);
    const vec3 eye = radius * random.direction();
    if (!(field({&eye, 1}).front() > 0.003f * radius)) continue;
    glimpses++;
    const bool faces_origin = glimpses % 2 == 0;
    vec3 direction = faces_origin ? -eye / radius : random.direction();
    direction.y = std::clamp(direction.y, -0.45f, 0.05f) * glm::length(vec2(direction.x, direction.z));
    const Glimpse glimpse(field, {eye, eye + direction}, lens);
    const float merit = glimpse.merit() * (faces_origin ? 1.2f : 1) / (1 + 0.3f * std::abs(std::log(radius / 6)));
    if (!(merit > best_merit)) continue;
    best_merit = merit;
    best = {eye, eye + glm::normalize(direction) * glimpse.depth(0.5f)};
  }
  return best;
}

}  // namespace

Viewpoint find_view(std::span<const Shape> objects, const Lens& lens) {
  const Tape tape(objects, dvec3(0));
  const SampledField field = [&tape, isa = best_isa()](std::span<const vec3> points) {
    std::vector<float> steps;
    steps.reserve(points.size());
    for (const Measurement& measurement : measure(isa, tape, points)) steps.push_back(measurement.step);
    return steps;
  };
  std::optional<Viewpoint> view = framed(field, find_subject(field), lens);
  if (!view) view = best_of_many(field, lens);
  if (!view) return {5.0f * kUsualSide, dvec3(0)};
  const Viewpoint upward{view->position, view->position + dvec3(0.1, 1, 0)};
  view->is_roofed = Glimpse(field, upward, {1, 1}).share_of_surface() > 0.7f;
  return *view;
}

}  // namespace isomarch
