// The table of textures, and the values that may be either constant or a texture.
#pragma once

#include "scene/table/family.h"
#include "texture/texture.h"

namespace isomarch::table {

const Table<TexturePtr>& texture_types();
TexturePtr build_texture(const Value& node);

// A colour or a texture; paint(fraction()) is a number from 0 to 1 or a texture.
Type paint(Type constant = color());
// Pass value.as_data() where the paint is not a colour.
Paint build_paint(const Value& value);

}  // namespace isomarch::table
