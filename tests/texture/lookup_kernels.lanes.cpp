#include "texture/lookup_kernels.h"

#include <cmath>

#include "texture/field/field_texture.lanes.h"
#include "texture/lookup/sample.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

Vec3 load_member(const TestPoint* points, int count, vec3 TestPoint::*member) {
  float planes[3][kLanes];
  for (int axis = 0; axis < 3; axis++) {
    for (int i = 0; i < kLanes; i++) planes[axis][i] = i < count ? (points[i].*member)[axis] : NAN;
  }
  return {load(planes[0]), load(planes[1]), load(planes[2])};
}

Vec3 answer(Query query, const Paint& paint, const Lookup& at) {
  const SurfacePoint& point = at.object;
  switch (query) {
    case Query::bump: return bumped_normal(paint, 1, at);
    case Query::normal_map: return mapped_normal(paint, at);
    case Query::background: return sample_background(paint, point.position, point.dpdx, point.dpdy, at.active);
    case Query::field: return Vec3(sample_field({paint}, point.position, point.dpdx.x, at.active));
    default: return sample(paint, at);
  }
}

}  // namespace

std::vector<vec3> look_up_all(Query query, const Paint& paint, const std::vector<TestPoint>& points) {
  std::vector<vec3> values;
  for (size_t first = 0; first < points.size(); first += kLanes) {
    const TestPoint* batch = &points[first];
    const int count = std::min<int>(kLanes, points.size() - first);
    const SurfacePoint object{load_member(batch, count, &TestPoint::position),
                              load_member(batch, count, &TestPoint::dpdx), load_member(batch, count, &TestPoint::dpdy),
                              load_member(batch, count, &TestPoint::normal)};
    Lookup at{object, object, batch->orbit, first_lanes(count)};
    at.world.position += load_member(batch, count, &TestPoint::world_shift);
    const Vec3 value = answer(query, paint, at);
    float planes[3][kLanes];
    store(value.x, planes[0]);
    store(value.y, planes[1]);
    store(value.z, planes[2]);
    for (int i = 0; i < count; i++) values.emplace_back(planes[0][i], planes[1][i], planes[2][i]);
  }
  return values;
}

ISOMARCH_LANES_END
