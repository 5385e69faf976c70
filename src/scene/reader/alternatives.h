// Which alternative of an `either` the user meant, judged by the outer form of what is written.
#pragma once

#include <string_view>
#include <vector>

#include "scene/table/family.h"
#include "scene/yaml/document.h"

namespace isomarch::table {

// Null when none is near. The result may still fail to read, and then gives the most telling message.
const Type* best_alternative(const yaml::Node& node, const Type& either);

// For a list or tuple that one item may stand for: whether the node is such an item.
bool is_lone_item(const yaml::Node& node, const Type& type);

std::vector<std::string_view> type_names(const Family& family);

}  // namespace isomarch::table
