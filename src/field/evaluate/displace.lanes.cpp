#include "field/evaluate/modifiers.lanes.h"
#include "texture/field/field_texture.lanes.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Displace& displace, const TapeEntry* child, const Query& query, Floats& out) {
  evaluate_node(child, query, out);
  for (const int i : vectors_in(query.wanted)) {
    const Mask wanted = load(query.wanted, i);
    const Float value = sample_field(displace.map->texture, load(query.position, i), load(query.width, i), wanted);
    store(load(out, i) - select(wanted, displace.amount * value, 0.0f), out, i);
  }
}

ISOMARCH_LANES_END
