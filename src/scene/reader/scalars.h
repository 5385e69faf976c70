// Parses YAML scalars as numbers, colours, booleans, choices and paths. Each read_ function throws yaml::Mistake.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "math/vector.h"
#include "scene/table/type.h"
#include "scene/yaml/mistake.h"

namespace isomarch::table {

// Ignores the locale. The result may be infinite or NaN.
std::optional<double> parse_number(std::string_view text);
std::optional<bool> parse_boolean(std::string_view text);
std::optional<size_t> parse_choice(std::string_view text, const Type& choice);

// Whether the text is to be read as an sRGB colour: it is a CSS name, or starts with #.
bool is_color_text(std::string_view text);

// Reads a number, vector, colour, boolean or choice from a scalar, into the four components that a Datum stores.
glm::dvec4 read_scalar(const yaml::Node& node, const Type& type);

// Returns the path as it is written, without the line break that ends a block scalar.
std::string_view written_path(const yaml::Node& node);

// Resolves the path that the node gives. The file need not exist.
std::filesystem::path named_path(const yaml::Node& node);

// An ending for the message that the scene defines no texture, material or shape of this name. It may be a colour's.
std::string name_suggestion(std::string_view name, const std::vector<std::string_view>& defined, std::string_view noun);

// Makes the error for a node of the wrong type. It says what was expected and what was found, unless a common YAML slip
// (yaml/slips.h) explains the mismatch; then it names the slip.
yaml::Mistake mismatch(const yaml::Node& node, const Type& type);

}  // namespace isomarch::table
