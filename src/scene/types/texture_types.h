// The table of textures, and the reading of paints. A paint is a value that is either a constant or a texture.
#pragma once

#include "scene/table/family.h"
#include "texture/texture.h"

namespace isomarch::table {

const Table<TexturePtr>& texture_types();
TexturePtr build_texture(const Value& node);

// The type of a paint. By default its constant is a colour; for paint(fraction()) it is a number from 0 to 1.
Type paint(Type constant = color());
// Pass value.as_data() where the paint is not a colour.
Paint build_paint(const Value& value);

}  // namespace isomarch::table
