// What lets shaders written for WebGL, Shadertoy and Fragmentarium compile as desktop GLSL.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "glsl/source/tokens.h"

namespace isomarch::glsl {

// The macros that hosts define.
inline constexpr const char* kHostMacros = "#define HW_PERFORMANCE 1\n#define VERSION_isomarch 300\n";

// __VERSION__ and GL_ES have to follow the file's #version, and not the one that it is compiled under. They cannot be
// defined, so they are renamed, and the lines that stand in for #version define the new names.
std::string with_version_macros_renamed(std::string line);
std::vector<std::string> version_macros(std::string_view version);

// Declarations that a host would supply. Each is used only by a shader that does not declare that name itself.
std::string host_declarations(bool lacks_includes);

// Drops qualifiers of precision and layout, and renames what only later versions of GLSL have reserved.
std::vector<Token> in_desktop_dialect(std::vector<Token> tokens);

// Undoes that renaming, in a name or a message.
std::string with_written_names(std::string text);

}  // namespace isomarch::glsl
