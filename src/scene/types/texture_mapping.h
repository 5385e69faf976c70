// The keys that every texture has: its projection, its transform and its filter.
#pragma once

#include "scene/table/family.h"
#include "texture/lookup/definition.h"

namespace isomarch::table {

Parameters common_texture_keys();

// The texture of a pattern, under the node's common keys.
TexturePtr texture_from(const Value& node, Pattern pattern);

}  // namespace isomarch::table
