// The tables of node types. A family (shapes, textures, lights) is rows; a row is a type's name, help, keys and
// builder.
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
  Parameters common;         // keys of every type
  // Set for a family whose members are built once, however often they are used: the most nodes that one may expand
  // to. The nodes of other families count toward the limit of the whole scene.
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

// What the reader, the schema and the reference need of a table.
class Family {
 public:
  explicit Family(FamilyHeading heading) : heading_(std::move(heading)) {}
  virtual ~Family() = default;

  const FamilyHeading& heading() const { return heading_; }
  const std::vector<GroupHeading>& groups() const { return groups_; }
  const std::vector<NodeType>& types() const { return types_; }
  bool has_type_key() const { return types_.empty() || !types_[0].name.empty(); }

  void add_group(GroupHeading group) { groups_.push_back(std::move(group)); }
  // To the last group.
  void add_type(std::string_view name, std::string_view help, const Parameters& own);

  // Builds the node only to hear of its mistakes.
  virtual void check(const Value& /*node*/) const {}

 private:
  FamilyHeading heading_;
  std::vector<GroupHeading> groups_;
  std::vector<NodeType> types_;
};

// The builder gets values that are in range. It checks keys against each other with Value::require; any other
// InputError that it throws is reported at the node's `file`, or else at the node.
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

  // A family with no `type` key.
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
