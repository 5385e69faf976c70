// The tables that define the scene format.
//
// A family is one kind of node, such as shapes, textures or lights. Its table has a row for each value of `type`, and
// related rows form a group. A row gives the type's name, its help text, its keys, and its builder: the function that
// turns a checked node into the object that the renderer uses.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "io/error.h"
#include "scene/table/type.h"
#include "scene/table/value.h"

namespace isomarch::table {

struct FamilyHeading {
  std::string_view noun;  // as in "shape"
  std::string_view help;
  std::string_view section;  // the top-level key under which members are given names, if there is one
  Parameters common;         // the keys that every type in the family has
  // Non-zero for a family whose members are built once and shared, however often they are used. It is the most nodes
  // that one member may expand to. The nodes of other families count toward the limit for the whole scene.
  int64_t most_nodes = 0;
};

struct GroupHeading {
  std::string_view title;
  Parameters shared;  // keys of every type in the group
};

struct NodeType {
  std::string_view name;  // empty for the one type of a family that has no `type` key
  std::string_view help;
  Parameters parameters;  // its own, then its group's, then its family's
  size_t own_parameters = 0;
  size_t group = 0;
};

// The part of a table that does not depend on what it builds. The reader, the schema and the reference use only this.
class Family {
 public:
  explicit Family(FamilyHeading heading) : heading_(std::move(heading)) {}
  virtual ~Family() = default;

  const FamilyHeading& heading() const { return heading_; }
  const std::vector<GroupHeading>& groups() const { return groups_; }
  const std::vector<NodeType>& types() const { return types_; }
  bool has_type_key() const { return types_.empty() || !types_[0].name.empty(); }

  void add_group(GroupHeading group) { groups_.push_back(std::move(group)); }
  // Adds a type to the group that was added last.
  void add_type(std::string_view name, std::string_view help, const Parameters& own);

  // Builds the node and discards the result, so that any mistake in it is thrown.
  virtual void check(const Value& /*node*/) const {}

 private:
  FamilyHeading heading_;
  std::vector<GroupHeading> groups_;
  std::vector<NodeType> types_;
};

// One type of node. Its builder receives values that are already in range, and checks keys against each other with
// Value::require. Any other InputError that it throws is reported at the node's `file` key, or else at the node.
template <class Product>
struct Row {
  std::string_view name;
  std::string_view help;
  Parameters parameters;
  std::function<Product(const Value&)> build;
};

template <class Product>
struct Group {
  std::string_view title;
  Parameters shared;
  std::vector<Row<Product>> rows;
};

template <class Product>
class Table : public Family {
 public:
  using Builder = std::function<Product(const Value&)>;

  Table(FamilyHeading heading, const std::vector<Group<Product>>& groups) : Family(std::move(heading)) {
    for (const Group<Product>& group : groups) {
      add_group({group.title, group.shared});
      for (const Row<Product>& row : group.rows) {
        add_type(row.name, row.help, row.parameters);
        builders_.push_back(row.build);
      }
    }
  }

  // Makes a family that has a single type, and so no `type` key.
  Table(FamilyHeading heading, Parameters parameters, Builder builder)
      : Table(std::move(heading), {{"", {}, {{"", "", std::move(parameters), std::move(builder)}}}}) {}

  Product build(const Value& node) const {
    try {
      return builders_[node.type_index()](node);
    } catch (const InputError& error) {
      node.fail_with(error);
    }
  }

  void check(const Value& node) const override { build(node); }

 private:
  std::vector<Builder> builders_;
};

}  // namespace isomarch::table
