#include "render/scene/close_up.h"

#include <algorithm>

#include "field/evaluate/measure.h"
#include "render/camera/camera.h"

namespace isomarch {
namespace {

// A pixel must span this share of a part's coordinates, some 400 roundings of a float, for normals to be found within
// the footprints of a few samples.
constexpr double kNarrowestPixelInFloats = 0x1p-15;

double distance_to_box(const Box& box, const dvec3& point) {
  return glm::length(glm::max(glm::max(box.low - point, point - box.high), 0.0));
}

}  // namespace

std::optional<dvec3> close_up_origin(const CompiledScene& scene, const CameraSettings& framed, Isa isa) {
  const Camera camera = make_camera(framed, scene.world.image, scene.origin);
  const bool parallel = camera.projection == CameraSettings::Projection::orthographic;
  const double pixel = glm::length(camera.down);
  const double eye_magnitude = largest(glm::abs(camera.position));

  std::optional<double> nearest;
  const std::span<const TapeEntry> entries = scene.tape.entries();
  for (size_t i = 0; i < entries.size(); i += entries[i].size) {
    const Instruction& part = *entries[i].instruction;
    // Doubles do nothing for a plane, which rays meet in closed form.
    if (!has_precise_formula(part.form) || primitive_in<HalfSpace>(part) != nullptr) continue;
    const double narrowest = kNarrowestPixelInFloats * std::max<double>(part.magnitude, eye_magnitude);
    // An orthographic camera's pixels are as narrow at any distance, but it is taken to look at what is near its
    // target.
    const auto too_near = [&](double distance) {
      return parallel ? pixel < narrowest && distance < 2 * camera.distance : pixel * distance < narrowest;
    };
    if (!too_near(distance_to_box(part.bounds.box, camera.position))) continue;
    const double distance = ISOMARCH_DISPATCH(isa, distance_to_part)(&entries[i], camera.position);
    if (too_near(distance)) nearest = std::min(distance, nearest.value_or(distance));
  }
  if (!nearest) return std::nullopt;
  // Points along the rays are floats too, so the origin must be near them even if the target is deep in the shape.
  return glm::mix(*framed.position, *framed.target, std::min(*nearest / camera.distance, 1.0));
}

}  // namespace isomarch
