// A vector that is written {x: 1, y: 2, z: 3}, or a colour that is written {r: 1, g: 0.5, b: 0}.
#pragma once

#include <string_view>

#include "scene/table/type.h"
#include "scene/yaml/mistake.h"

namespace isomarch::table {

// The letters that name the parts of a vector or a colour, in order. For any other type there are none.
std::string_view part_names(const Type& type);

// Whether the node is a map that names any of the type's parts.
bool names_parts(const yaml::Node& node, const Type& type);

// Returns such a map as the list that it stands for. If a part is missing or unknown, reports that and returns null.
const yaml::Node* parts_as_list(const yaml::Node& map, const Type& type, yaml::Document& document,
                                yaml::Mistakes& mistakes);

}  // namespace isomarch::table
