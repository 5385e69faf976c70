#include "field/primitives/primitives.lanes.h"
#include "texture/field/field_texture.lanes.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Terrain& terrain, const Query& query, Floats& out) {
  const vec3 to_map(1 / terrain.stretch.x, 0, 1 / terrain.stretch.y);
  out = query.position.y;
  for (const int i : vectors_in(query.wanted)) {
    const Mask wanted = load(query.wanted, i);
    const Float value = sample_field(terrain.map->texture, load(query.position, i) * to_map,
                                     load(query.width, i) * std::max(to_map.x, to_map.z), wanted);
    store(load(out, i) - select(wanted, terrain.height * value, 0.0f), out, i);
  }
}

ISOMARCH_LANES_END
