// The table rows of the `glsl` shape and texture, and support for rendering a shader file with no scene file.
#pragma once

#include "scene/types/shape_types.h"
#include "texture/texture.h"

namespace isomarch::table {

Group<ShapeForm> glsl_rows();
Group<TexturePtr> glsl_textures();

// Places the camera of a world that has a GLSL shape, unless the scene places it. Every frame uses the view chosen for
// the first. If the camera is under a roof and the scene has no lights, this adds lights and haze for an interior.
void choose_glsl_camera(const Value& scene, World& world);

// If the file has a shader's extension, returns the text of a scene that shows it.
std::optional<std::string> scene_around_shader(const std::filesystem::path& file);
// Removes the place from an error message about such a generated scene, because the user never saw that text.
std::string without_place_in_scene(std::string message);

}  // namespace isomarch::table
