// The checked description of a scene: its values, each of a known type and in range, with names resolved.
#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "scene/table/family.h"
#include "scene/table/keyframes.h"
#include "scene/yaml/document.h"

namespace isomarch::table {

// A list's or tuple's items, a map's keys and values in turn, or the parts of a vector of which some are keyframed.
using Items = std::span<const Datum* const>;

struct Record {
  const Family* family = nullptr;
  const NodeType* type = nullptr;
  Items slots;  // one for each of the type's parameters, null where it is absent
};

struct Datum {
  const Type* type = nullptr;  // never an `either`
  const yaml::Node* origin = nullptr;
  // A number fills all four parts, as does a boolean or the index of a choice.
  std::variant<glm::dvec4, Keyframes, std::string_view, Items, Record> content;
};

}  // namespace isomarch::table
