#include "field/primitives/primitives.lanes.h"
#include "texture/field/field_texture.lanes.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Terrain& terrain, const Query& query, Floats& out) {
  const vec3 to_map(1 / terrain.stretch.x, 0, 1 / terrain.stretch.y);
  Points points;
  Floats widths;
  for (const int i : vectors_in(query.wanted)) {
    store(load(query.position, i) * to_map, points, i);
    store(load(query.width, i) * std::max(to_map.x, to_map.z), widths, i);
  }
  Floats values;
  sample_field(terrain.map->texture, points, widths, query.wanted, values);
  for (int i = 0; i < query.size; i += kLanes) store(load(query.position.y, i), out, i);
  for (const int i : vectors_in(query.wanted)) {
    store(load(out, i) - select(load(query.wanted, i), terrain.height * load(values, i), 0.0f), out, i);
  }
}

ISOMARCH_LANES_END
