// The keys that every texture has: its projection, its transform and its filter.
#pragma once

#include "scene/table/family.h"
#include "texture/lookup/definition.h"

namespace isomarch::table {

Parameters common_texture_keys();

// Makes a texture from the pattern, with the projection, transform and filter that the node's common keys give.
TexturePtr texture_from(const Value& node, Pattern pattern);

}  // namespace isomarch::table
