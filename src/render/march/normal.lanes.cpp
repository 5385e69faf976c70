#include "render/march/normal.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The gradient is the sum of weight x f(p + h x offset) / h.
struct Tap {
  vec3 offset, weight;
};

// Inigo Quilez's tetrahedron technique favours no direction, like central differences, but takes only four samples.
constexpr Tap kTetrahedron[] = {{{1, -1, -1}, {0.25f, -0.25f, -0.25f}},
                                {{-1, -1, 1}, {-0.25f, -0.25f, 0.25f}},
                                {{-1, 1, -1}, {-0.25f, 0.25f, -0.25f}},
                                {{1, 1, 1}, {0.25f, 0.25f, 0.25f}}};
constexpr Tap kCentral[] = {{{1, 0, 0}, {0.5f, 0, 0}},   {{-1, 0, 0}, {-0.5f, 0, 0}}, {{0, 1, 0}, {0, 0.5f, 0}},
                            {{0, -1, 0}, {0, -0.5f, 0}}, {{0, 0, 1}, {0, 0, 0.5f}},   {{0, 0, -1}, {0, 0, -0.5f}}};
constexpr Tap kForward[] = {
    {{0, 0, 0}, {-1, -1, -1}}, {{1, 0, 0}, {1, 0, 0}}, {{0, 1, 0}, {0, 1, 0}}, {{0, 0, 1}, {0, 0, 1}}};

std::span<const Tap> taps_of(MarchSettings::Normals method) {
  if (method == MarchSettings::Normals::central) return kCentral;
  if (method == MarchSettings::Normals::forward) return kForward;
  return kTetrahedron;
}

}  // namespace

void find_gradient(std::span<const TapeEntry> parts, MarchSettings::Normals method, const Query& query,
                   const Floats& spacing, Points& gradient) {
  // A radius of 0 turns off the refinement of distances. A refined distance has the same gradient direction as the
  // plain field, and is less smooth.
  static constexpr Floats kNowhere{};
  Query beside = query;
  fill(gradient, vec3(0));
  for (const Tap& tap : taps_of(method)) {
    for (int i = 0; i < query.size; i += kLanes) {
      store(fma(tap.offset, load(spacing, i), load(query.position, i)), beside.position, i);
    }
    FieldSample sample;
    evaluate(parts, beside, sample, &kNowhere);
    for (int i = 0; i < query.size; i += kLanes) {
      store(fma(tap.weight, load(sample.distance, i), load(gradient, i)), gradient, i);
    }
  }
  for (int i = 0; i < query.size; i += kLanes) store(load(gradient, i) / load(spacing, i), gradient, i);
}

ISOMARCH_LANES_END
