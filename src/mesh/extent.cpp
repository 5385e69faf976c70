#include "mesh/extent.h"

#include <algorithm>

#include "field/evaluate/measure.h"
#include "field/survey/glsl_survey.h"
#include "mesh/contour/octree.h"
#include "mesh/contour/surface_probes.h"

namespace isomarch::meshing {
namespace {

constexpr double kFittingCells = 192;
constexpr int kMostFittingRounds = 6;

// Whether the field is positive all over the box's faces, and over those of ever larger boxes.
bool is_empty_around(const SampledField& field, const Box& box) {
  constexpr int kSamples = 8192;
  SurveyRandom random;
  std::vector<vec3> points;
  for (int i = 0; i < kSamples; i++) {
    const dvec3 direction = random.direction();
    const double growth = i % 2 == 0 ? 1 : random.scale(1, 100);
    points.emplace_back(box.centre() + direction / largest(glm::abs(direction)) * box.size() * (growth / 2));
  }
  return std::ranges::none_of(field(points), [](float value) { return value < 0; });
}

}  // namespace

Box box_around(const Shape& object, Isa isa) {
  const Box stated = bounds_of(object).box;
  if (stated.empty() || stated.bounded()) return stated;
  const Tape tape({&object, 1}, dvec3(0));
  if (!tape.grounds().empty()) return stated;
  const SampledField field = [&](std::span<const vec3> points) {
    std::vector<float> values;
    for (const Measurement& found : measure(isa, tape, points)) values.push_back(found.field);
    return values;
  };
  const Box hull = hull_of(find_surface(field, Box::everywhere()));
  const double size = largest(hull.size());
  if (size <= 0 || size > kSurveyReach / 2) return stated;
  const Box box = hull.grown(size / 2);
  return is_empty_around(field, box) ? box.overlap(stated) : stated;
}

Box fitted_box(std::span<const Shape> objects, const Box& box, Isa isa) {
  // Each round looks at the box with a coarse lattice, and the next one looks more closely if it has shrunk much.
  Box fitted = box;
  for (int round = 0; round < kMostFittingRounds; round++) {
    const double side = largest(fitted.size());
    const dvec3 origin = fitted.centre();
    const Tape tape(objects, origin);
    const Lattice lattice{.cell = side / kFittingCells};
    const Box clip = Box::around_origin(fitted.size() / 2.0).grown(lattice.cell);
    FieldReaders readers(isa, {tape, clip, static_cast<float>(lattice.cell), static_cast<float>(side)});
    const std::vector<ivec3> bricks = find_bricks_near_surface(readers, lattice, [](double) {});
    Box near;
    for (const ivec3& brick : bricks) {
      const dvec3 centre = origin + dvec3(centre_of_bricks(lattice, brick));
      near = near.joined(Box{centre, centre}.grown((kBrickSide / 2.0 + 1) * lattice.cell));
    }
    fitted = fitted.overlap(near);
    if (fitted.empty()) break;
    if (largest(fitted.size()) < side / 2) continue;
    const Box found = extent_of_surface(readers, lattice, bricks);
    return largest(found.size()) > side / 8 ? fitted.overlap({found.low + origin, found.high + origin}) : fitted;
  }
  return fitted;
}

}  // namespace isomarch::meshing
