// The table rows of the `glsl` shape and texture, and the camera for such a shape.
#pragma once

#include "scene/types/shape_types.h"
#include "texture/texture.h"

namespace isomarch::table {

Group<ShapeForm> glsl_rows();
Group<TexturePtr> glsl_textures();

// Places the camera of a world that has a GLSL shape, unless the scene places it. Every frame uses the view chosen for
// the first. If the camera is under a roof and the scene has no lights, this adds lights and haze for an interior.
void choose_glsl_camera(const Value& scene, World& world);

}  // namespace isomarch::table
