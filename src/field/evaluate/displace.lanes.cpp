#include "field/evaluate/modifiers.lanes.h"
#include "texture/field/field_texture.lanes.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Displace& displace, const TapeEntry* child, const Query& query, Floats& out) {
  evaluate_node(child, query, out);
  Floats values;
  sample_field(displace.map->texture, query.position, query.width, query.wanted, values);
  for (const int i : vectors_in(query.wanted)) {
    store(load(out, i) - select(load(query.wanted, i), displace.amount * load(values, i), 0.0f), out, i);
  }
}

ISOMARCH_LANES_END
