#include "render/integrator/paths.lanes.h"

#include <algorithm>

ISOMARCH_LANES_BEGIN
namespace {

std::array<Floats*, PathQueue::kColumns> columns_of(Rays& rays, Medium& medium, Paths& paths) {
  const std::array numbers{&rays.width,           &rays.spread,    &medium.kind,         &medium.diffused,
                           &medium.part,          &medium.ior,     &paths.sampler.pixel, &paths.sampler.key,
                           &paths.sampler.sample, &paths.depth,    &paths.source,        &paths.diffused,
                           &paths.alpha,          &paths.roughest, &paths.pdf,           &paths.uncounted};
  const std::array vectors{&rays.origin,       &rays.direction,    &rays.dx.origin, &rays.dx.direction, &rays.dy.origin,
                           &rays.dy.direction, &medium.absorption, &medium.color,   &paths.throughput};
  static_assert(numbers.size() + 3 * vectors.size() == PathQueue::kColumns, "list every member that the queue keeps");
  std::array<Floats*, PathQueue::kColumns> columns;
  auto* next = std::ranges::copy(numbers, columns.data()).out;
  for (Points* points : vectors) {
    for (Floats* axis : {&points->x, &points->y, &points->z}) *next++ = axis;
  }
  return columns;
}

}  // namespace

void PathQueue::push(Rays& rays, Medium& medium, Paths& paths) {
  const auto from = columns_of(rays, medium, paths);
  for (const int i : vectors_in(rays.lanes)) {
    const Mask alive = load(rays.lanes, i);
    // Most instruction sets compress slowly, so do it once, to the lanes' numbers.
    float numbers[kLanes];
    compress(to_float(lane_index()), alive, numbers);
    const Int order = clamp(to_int(load(numbers)), 0, kLanes - 1);
    for (int column = 0; column < kColumns; column++)
      store(permuted(load(*from[column], i), order), &columns_[column][size_]);
    size_ += count(alive);
  }
}

void PathQueue::pop(Rays& rays, Medium& medium, Paths& paths) {
  const int taken = std::min(size_, kPacketSize);
  size_ -= taken;
  rays.lanes = first_of_packet(taken);
  const auto to = columns_of(rays, medium, paths);
  for (int column = 0; column < kColumns; column++) {
    const float* first = &columns_[column][size_];
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(select(load(rays.lanes, i), load(first + i), *first), *to[column], i);
    }
  }
}

ISOMARCH_LANES_END
