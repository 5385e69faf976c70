#include "field/survey/height_map_survey.h"

#include "math/packet.lanes.h"
#include "texture/field/field_texture.lanes.h"

ISOMARCH_LANES_BEGIN

void sample_height_map(const FieldTexture& texture, std::span<const vec3> points, std::span<float> values) {
  Points packet;
  for (size_t first = 0; first < points.size(); first += kLanes) {
    for (int i = 0; i < kLanes; i++) packet.set(i, points[first + i]);
    store(sample_field(texture, load(packet, 0), 0.0f), &values[first]);
  }
}

ISOMARCH_LANES_END
