#include "render/transport/ray_queue.lanes.h"

#include <algorithm>
#include <bit>

ISOMARCH_LANES_BEGIN
namespace {

// One for each Floats in the two structures. The division drops the rays' set of lanes, which is far smaller.
constexpr size_t kRayColumns = (sizeof(Rays) + sizeof(Medium)) / sizeof(Floats);

std::array<Floats*, kRayColumns> columns_of(Rays& rays, Medium& medium) {
  const std::array numbers{&rays.width, &rays.spread, &medium.kind, &medium.diffused, &medium.part, &medium.ior};
  const std::array vectors{&rays.origin,    &rays.direction,    &rays.dx.origin,    &rays.dx.direction,
                           &rays.dy.origin, &rays.dy.direction, &medium.absorption, &medium.color};
  static_assert(numbers.size() + 3 * vectors.size() == kRayColumns, "list every member that the queue keeps");
  std::array<Floats*, kRayColumns> columns;
  auto* next = std::ranges::copy(numbers, columns.data()).out;
  for (Points* points : vectors) {
    for (Floats* axis : {&points->x, &points->y, &points->z}) *next++ = axis;
  }
  return columns;
}

}  // namespace

// For one more packet. An odd number of cache lines keeps the columns from competing for a few sets of the cache.
void RayQueue::Stack::make_room(size_t columns) {
  if (size + kPacketSize + kLanes <= stride) return;
  const int longer = 2 * std::max(stride, 2 * kPacketSize) + 16;
  std::vector<float> moved(columns * longer);
  for (size_t c = 0; c < columns && size > 0; c++) std::copy_n(&numbers[c * stride], size, &moved[c * longer]);
  numbers = std::move(moved);
  stride = longer;
}

void RayQueue::Stack::push(std::span<Floats* const> columns, size_t first, LaneSet lanes) {
  const size_t step = stride;
  float* top = &numbers[first * step + size];
  for (const int i : vectors_in(lanes)) {
    // Most instruction sets compress slowly, so do it once, to the lanes' numbers.
    float order[kLanes];
    compress(to_float(lane_index()), load(lanes, i), order);
    const Int from = clamp(to_int(load(order)), 0, kLanes - 1);
    float* to = top;
    for (const Floats* column : columns) {
      store(permuted(load(*column, i), from), to);
      to += step;
    }
    top += std::popcount(lanes & whole_vector(i));
  }
}

void RayQueue::push(Rays& rays, Medium& medium, State state) {
  const LaneSet in_glass = medium.lanes_in(Medium::kGlass, rays.lanes);
  for (const bool within_glass : {false, true}) {
    const LaneSet lanes = within_glass ? in_glass : rays.lanes & ~in_glass;
    if (lanes == 0) continue;
    Stack& stack = stacks_[within_glass ? 1 : 0];
    stack.make_room(kRayColumns + state.size());
    stack.push(columns_of(rays, medium), 0, lanes);
    stack.push(state, kRayColumns, lanes);
    stack.size += std::popcount(lanes);
  }
}

bool RayQueue::pop(int least, Rays& rays, Medium& medium, State state) {
  Stack& stack = stacks_[stacks_[1].size > stacks_[0].size ? 1 : 0];
  if (stack.size < least) return false;
  const int taken = std::min(stack.size, kPacketSize);
  stack.size -= taken;
  rays.lanes = first_of_packet(taken);
  const float* first = &stack.numbers[stack.size];
  const size_t step = stack.stride;
  const auto own = columns_of(rays, medium);
  for (const State columns : {State(own), state}) {
    for (Floats* column : columns) {
      for (int i = 0; i < kPacketSize; i += kLanes) store(load(first + i), *column, i);
      // The idle lanes need numbers that are as harmless as a real ray's.
      for (const int i : vectors_in(~rays.lanes)) {
        store(select(first_lanes(taken - i), load(*column, i), *first), *column, i);
      }
      first += step;
    }
  }
  return true;
}

ISOMARCH_LANES_END
