// The shape and the texture that are written in GLSL, and shaders that stand in for a scene.
#pragma once

#include "scene/types/shape_types.h"
#include "texture/texture.h"

namespace isomarch::table {

Group<ShapeForm> glsl_rows();
Group<TexturePtr> glsl_textures();

// Places the camera of a world with a GLSL shape in it, if the scene has not. All frames get the first one's view.
// Under a roof, a scene with no lights also gets lights and haze that suit an interior.
void choose_glsl_camera(const Value& scene, World& world);

// The text of a scene that shows the file, if its extension is a shader's.
std::optional<std::string> scene_around_shader(const std::filesystem::path& file);
// The message of such a scene's mistake, without the place in that text, which the user never saw.
std::string without_place_in_scene(std::string message);

}  // namespace isomarch::table
