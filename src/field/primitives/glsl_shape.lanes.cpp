// The field and the materials of a GLSL shape.
#include <algorithm>

#include "field/primitives/glsl_field.h"
#include "field/primitives/primitives.lanes.h"
#include "field/query.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Runs a GLSL function on a packet. Unwanted lanes get a copy of a wanted lane's point, so that they cause no extra
// branch or loop iteration.
HWY_INLINE void run(const GlslFunction& function, const Points& points, int size, LaneSet wanted,
                    glsl::Packet& packet) {
  const Vec3 stand_in = points[std::countr_zero(wanted)];
  for (int i = 0; i < size; i += kLanes) {
    const Vec3 p = select(load(wanted, i), load(points, i), stand_in);
    store(p.x, packet.point[0] + i);
    store(p.y, packet.point[1] + i);
    store(p.z, packet.point[2] + i);
  }
  function.run(Isa::ISOMARCH_ISA, packet, size);
}

HWY_INLINE Float cut(const GlslField& field, const Vec3& p, Float value) {
  if (!field.half_size) return value;
  const Float box = box_distance(abs(p) - *field.half_size);
  return select(value < box, box, value);
}

}  // namespace

void evaluate(const GlslShape& shape, const Query& query, Floats& out) {
  const LaneSet wanted = query.wanted & first_of_packet(query.size);
  if (wanted == 0) return fill(out, kNothing);
  glsl::Packet packet;
  run(shape.field->distance, query.position, query.size, wanted, packet);
  LaneSet capped = 0;
  for (int i = 0; i < query.size; i += kLanes) {
    const Vec3 p = load(query.position, i);
    Float value = load(packet.result[0] + i);
    // A function that has reached its cap says only that no surface is near. Far out, steps of that length would never
    // end, so they grow, as a pixel's width does.
    const Mask at_cap = value == shape.field->cap;
    value = select(at_cap, max(value, 0x1p-8f * largest(abs(p))), value);
    capped |= lanes_of(at_cap, i);
    // A NaN is empty space, in which rays take steps that grow with the distance from the origin.
    const Float stride = fma(largest(abs(p)), 0.125f, fma(load(query.width, i), 8.0f, 1e-6f));
    // NOLINTNEXTLINE(misc-redundant-expression)
    store(cut(*shape.field, p, select(value == value, clamp(value, -kNothing, kNothing), stride)), out, i);
  }
  if (capped != 0 && query.ghosts != nullptr) report_ghosts(query, capped, 1, out);
}

void choose_materials(const GlslShape& shape, const Query& query, Floats& material) {
  if (query.wanted == 0) return;
  glsl::Packet packet;
  run(*shape.field->material, query.position, query.size, query.wanted, packet);
  const auto last = static_cast<float>(shape.materials->size() - 1);
  for (int i = 0; i < query.size; i += kLanes) {
    const Float number = load(packet.result[0] + i);
    const Int index = to_int(select(number > 0.0f, min(number + 0.5f, last), 0.0f));
    store(to_float(gather(shape.materials->data(), index)), material, i);
  }
}

std::vector<float> measure_glsl(const GlslField& field, std::span<const vec3> points) {
  std::vector<float> values((points.size() + kPacketSize - 1) / kPacketSize * kPacketSize);
  Points batch{};
  glsl::Packet packet;
  for (size_t first = 0; first < points.size(); first += kPacketSize) {
    const auto count = static_cast<int>(std::min<size_t>(kPacketSize, points.size() - first));
    for (int i = 0; i < count; i++) batch.set(i, points[first + i]);
    run(field.distance, batch, kPacketSize, first_of_packet(count), packet);
    for (int i = 0; i < kPacketSize; i += kLanes)
      store(cut(field, load(batch, i), load(packet.result[0] + i)), &values[first + i]);
  }
  values.resize(points.size());
  return values;
}

ISOMARCH_LANES_END
