// The names that expressions read, and the values that those have in one copy of a shape.
//
// A loop's child and a named shape are each read once. The reader ties every name in them to a Variable, by where it is
// written. The builders then visit the same data once for each copy, each time with other Bindings.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "scene/expression/quantity.h"
#include "scene/table/size.h"

namespace isomarch::table {

using expression::Quantity;

struct Datum;
struct Scoping;

struct Variable {
  enum class Kind { pi, time, frame, scene_param, shape_param, index };
  Kind kind = Kind::pi;
  std::string_view name;
  const Datum* value = nullptr;      // of a parameter; `with` may replace a shape's
  const Scoping* scoping = nullptr;  // of the node that declares it
};

// What a node has to do with variables. Most have nothing, and no Scoping.
struct Scoping {
  std::span<const Variable> params;
  const Variable* index = nullptr;  // of a loop
  // Of a loop whose count is not a constant: the size of one copy. The reader has counted only the first.
  Size uncounted_copy;
  bool has_open_loop = false;  // it is or holds such a loop
  // It reads an index or a parameter of a node around it, so it means nothing alone.
  bool is_open = false;
};

// The values of one node's `params`, or of one loop's index, and the way to those of the nodes around it.
struct Bindings {
  std::shared_ptr<Bindings> outer;
  const Scoping* scoping = nullptr;
  std::optional<int> index;
  std::span<const Datum* const> arguments;  // the names and values of `with` in turn, which are seen through `outer`

  struct Known {
    Quantity quantity;
    bool changes_with_time = false;
  };
  std::map<const Variable*, Known> known;  // the parameters that have been read
};

// Returns the bindings that hold an index or a shape's parameter, or null if it is not among them.
inline Bindings* find_bindings(const Variable& variable, Bindings* bindings) {
  const bool is_index = variable.kind == Variable::Kind::index;
  while (bindings != nullptr && (bindings->scoping != variable.scoping || bindings->index.has_value() != is_index)) {
    bindings = bindings->outer.get();
  }
  return bindings;
}

}  // namespace isomarch::table
