// The checked description of a scene: its values, each of a known type and in range, with names resolved.
#pragma once

#include <span>
#include <stdexcept>
#include <string_view>
#include <typeinfo>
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

  // Of a choice: the place of its word in the type's list.
  size_t word_index() const { return static_cast<size_t>(std::get<glm::dvec4>(content).x); }

  // Of a choice: the value of its enumerator. To ask for another enumeration than the choice's own is a bug.
  int enumerator(const std::type_info& enumeration) const {
    if (type->kind != Type::Kind::choice || *type->enumeration != enumeration) {
      throw std::logic_error("a builder read a value as an enumeration that its type does not name");
    }
    return type->enumerators[word_index()];
  }
};

}  // namespace isomarch::table
