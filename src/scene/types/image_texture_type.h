// The row of the `image` texture.
#pragma once

#include "scene/table/family.h"
#include "texture/texture.h"

namespace isomarch::table {

Row<TexturePtr> image_texture_type();

// Loads the named image as a look-up table. It is clamped at its edges, and turned so that u runs along its longer
// side: left to right, or upward.
TexturePtr build_lookup_table(const Value& file);

}  // namespace isomarch::table
