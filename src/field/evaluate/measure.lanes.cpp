#include "field/evaluate/measure.h"

#include <algorithm>

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN

std::vector<Measurement> measure(const Tape& tape, std::span<const vec3> points, float width) {
  std::vector<Measurement> result;
  result.reserve(points.size());
  Query query{};
  fill(query.width, width);
  for (size_t first = 0; first < points.size(); first += kPacketSize) {
    const auto count = static_cast<int>(std::min<size_t>(kPacketSize, points.size() - first));
    for (int i = 0; i < count; i++) query.position.set(i, points[first + i]);
    query.size = (count + kLanes - 1) / kLanes * kLanes;
    query.wanted = first_of_packet(count);
    FieldSample sample;
    evaluate(tape.entries(), query, sample);
    for (int i = 0; i < count; i++) result.push_back({sample.distance[i], sample.step[i], kNothing});
    for (size_t part = 0; part < tape.entries().size(); part += tape.entries()[part].size) {
      Floats field;
      evaluate_node(&tape.entries()[part], query, field);
      for (int i = 0; i < count; i++) result[first + i].field = std::min(result[first + i].field, field[i]);
    }
  }
  return result;
}

float distance_to_part(const TapeEntry* part, const vec3& point) {
  Query query{.size = kLanes, .wanted = 1};
  fill(query.position, point);
  FieldSample sample;
  evaluate({part, static_cast<size_t>(part->size)}, query, sample);
  return std::abs(sample.distance[0]);
}

ISOMARCH_LANES_END
