// Numbers, colours and words as people write them. Each read_ function throws yaml::Mistake.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "math/vector.h"
#include "scene/table/type.h"
#include "scene/yaml/mistake.h"

namespace isomarch::table {

// Whatever the locale. The result may be infinite or not a number.
std::optional<double> parse_number(std::string_view text);
std::optional<bool> parse_boolean(std::string_view text);
std::optional<size_t> parse_choice(std::string_view text, const Type& choice);

// A scalar of a number, vector, colour, boolean or choice type, as the parts of a Datum.
glm::dvec4 read_scalar(const yaml::Node& node, const Type& type);

// Without the line break that ends a block scalar.
std::string_view written_path(const yaml::Node& node);

// Where the named file is, or would be.
std::filesystem::path named_path(const yaml::Node& node);

// Says what was expected and what was found, or names the slip that lies behind it.
yaml::Mistake mismatch(const yaml::Node& node, const Type& type);

}  // namespace isomarch::table
