// The checked description of a scene: its values, each of a known type and in range, with names resolved.
#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string_view>
#include <typeinfo>
#include <variant>

#include "scene/expression/program.h"
#include "scene/table/family.h"
#include "scene/table/keyframes.h"
#include "scene/table/variables.h"
#include "scene/yaml/document.h"

namespace isomarch::table {

// A list's or tuple's items, a map's keys and values in turn, or the parts of a vector of which some are keyframed or
// are expressions.
using Items = std::span<const Datum* const>;

struct Record {
  const Family* family = nullptr;
  const NodeType* type = nullptr;
  Items slots;  // one for each of the type's parameters, null where it is absent
  const Scoping* scoping = nullptr;

  // The number of slots when no key has the role.
  size_t slot_of(Role role) const {
    return std::ranges::find(type->parameters, role, [](const Parameter& key) { return key.type.role; }) -
           type->parameters.begin();
  }
  const Datum* with_role(Role role) const {
    const size_t slot = slot_of(role);
    return slot < slots.size() ? slots[slot] : nullptr;
  }
};

// An expression that changes with time or from copy to copy. The reader turns any other into a constant.
struct Formula {
  std::span<const expression::Step> steps;
  std::span<const Variable* const> variables;  // one for each of the program's names
};

// Keyframes of which some times or values are formulas.
struct OpenKeyframes {
  Items pairs;
  Keyframes::Ease ease = Keyframes::Ease::linear;
};

struct Datum {
  // It is an `either` only for a formula or open keyframes, whose size then picks among numbers, vectors and colours.
  const Type* type = nullptr;
  const yaml::Node* origin = nullptr;
  // A number fills all four parts, as does a boolean or the index of a choice.
  std::variant<glm::dvec4, Keyframes, std::string_view, Items, Record, Formula, OpenKeyframes> content;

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
