// Chooses among the alternatives of an `either`, a type that accepts several forms (a colour or a texture, say). The
// choice goes by the outer form of what the user wrote.
#pragma once

#include <string_view>
#include <vector>

#include "scene/table/family.h"
#include "scene/yaml/document.h"

namespace isomarch::table {

// Returns the alternative that fits the node best, or null if none fits at all. Reading the node as that alternative
// may still fail, but then gives the most helpful message.
const Type* best_alternative(const yaml::Node& node, const Type& either);

// Some lists and tuples may be written as one bare item. Tells whether the node is such an item.
bool is_lone_item(const yaml::Node& node, const Type& type);

std::vector<std::string_view> type_names(const Family& family);

}  // namespace isomarch::table
