// Checks a YAML tree against the tables of node types (table/family.h). The result is a description: a tree of Datum
// values whose types and ranges are valid, from which the tables' builders make a World.
#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "scene/table/datum.h"
#include "scene/table/moment.h"
#include "scene/yaml/mistake.h"

namespace isomarch::table {

// A node whose values all have the right type and range. Its builder has yet to check its keys against each other.
struct SoundNode {
  const Datum* datum = nullptr;
  std::vector<double> key_times;  // the times of the keyframes in this node's own values
};

struct Description {
  const Datum* root = nullptr;
  std::map<std::string_view, std::map<std::string_view, const Datum*>> definitions;  // by section, then by name
  // Children come before their parents. A definition that comes from an included file and is never used is left out, so
  // its files are never loaded. So is a node that reads a variable of a node around it.
  std::vector<SoundNode> nodes;
  size_t used_nodes = 0;  // the root is built from the first `used_nodes` entries of `nodes`
  Size size;              // of the root

  // The types that the reader derives from those of the tables. Data point to them.
  std::unordered_map<const Type*, NodeType> keyframe_types;
  std::unordered_map<const Type*, Type> numeric_alternatives;  // of each `either`
};

// The reader records each mistake and carries on, so that one run finds them all. It throws only when the scene exceeds
// a limit.
class Reader {
 public:
  Reader(yaml::Document& document, yaml::Mistakes& mistakes, std::set<std::filesystem::path>& files)
      : document_(document), mistakes_(mistakes), files_(files) {
    open_built_in_scope();
  }

  // Call this only once. Pass false for `names_are_known` if an included file could not be read: undefined names are
  // then not reported, because that file may define them.
  Description read_scene(const yaml::Node& root, const Type& type, bool names_are_known);

  // Returns null for `auto`, and after a mistake. The type must outlive the result.
  const Datum* read(const yaml::Node& node, const Type& type);

  // Returns the map's value for each parameter, or null where it has none. Reports unknown and repeated keys.
  std::vector<const yaml::Node*> match_keys(const yaml::Node& map, const Parameters& parameters, bool has_type_key);
  // Returns the indices of a map's keys, skipping duplicates that a `<<` merge brought in. Reports any other duplicate.
  std::vector<size_t> distinct_keys(const yaml::Node& map);

 private:
  static constexpr int kNoLevel = std::numeric_limits<int>::max();
  enum class State { unread, reading, sound, broken };

  // The size that a node would have if every name, alias and loop in it were expanded. It is checked against the
  // limits.
  struct Extent {
    Size size;
    int depth = 0;
    int outermost_level = kNoLevel;  // of the scopes whose variables it reads, but for the scene's
    bool has_open_loop = false;
  };
  // The cached result for a named or anchored node, which is read once however often it is used.
  struct Reused {
    State state = State::unread;
    const Datum* datum = nullptr;
    Extent extent;
  };
  struct Definition {
    const yaml::Node* node = nullptr;
    const Type* type = nullptr;
    bool included = false;
    Reused reused;
  };
  struct Section {
    std::map<std::string_view, Definition> by_name;
    std::unordered_map<std::string, Definition*> by_lower_case;  // null where two names differ only in case
  };
  struct Declared {
    const Variable* variable = nullptr;
    // Of a parameter: where its value goes, and what that is read from.
    const Datum** value = nullptr;
    const yaml::Node* node = nullptr;
    const Type* type = nullptr;
    State state = State::unread;
    std::vector<double> key_times;
  };
  // The names that one `params` or one loop declares. They hide those of the scopes around it.
  struct Scope {
    Scope* outer = nullptr;
    int level = 0;  // how many loops and shapes' `params` it is within, itself included
    std::map<std::string_view, Declared> names;
  };

  // These are defined in values.cpp.
  const Datum* read_kind(const yaml::Node& node, const Type& type);
  const Datum* read_numbers(const yaml::Node& node, const Type& type);
  const Datum* read_keyframes(const yaml::Node& node, const Type& type);
  const Datum* read_file(const yaml::Node& node, const Type& type);
  const Datum* read_list(const yaml::Node& node, const Type& type);
  const Datum* read_map(const yaml::Node& node, const Type& type);
  const Datum* keep(const Datum& datum);
  bool report_torn_expression(const yaml::Node& node);

  // These are defined in expressions.cpp.
  const Type* choose_alternative(const yaml::Node& node, const Type& either);
  const Datum* read_either(const yaml::Node& node, const Type& type);
  const Datum* read_expression(const yaml::Node& node, const Type& type);
  // Evaluates a formula that is the same in every copy, and makes a constant of it unless it changes with time. Returns
  // false after a mistake.
  bool fold(Datum& datum);
  // Reports a mistake in a node that should be a number, with a hint if it is an expression but for the = sign.
  void add_mismatch(const yaml::Mistake& mistake, const yaml::Node& node);

  // These are defined in scopes.cpp.
  void open_built_in_scope();
  void open_scope(bool differs_by_copy);
  bool check_variable_name(const yaml::Node& name);
  void declare_params(const yaml::Node& map, const Type& type, Scoping& scoping);
  void read_param(Declared& param);
  std::pair<const Scope*, Declared*> find_declared(std::string_view name) const;
  std::string unknown_name(std::string_view name) const;
  const Variable* read_variable(const expression::Name& name, const yaml::Node& user);
  const Datum* read_loop_body(const yaml::Node& node, const Type& type, const Record& loop, Scoping& scoping);
  void check_arguments(const yaml::Node& map, const Datum& shape);

  // These are defined in nodes.cpp.
  const Datum* read_node(const yaml::Node& node, const Type& type);
  const Datum* read_inline(const yaml::Node& node, const Type& type);
  const NodeType* read_type_key(const yaml::Node& node, const Family& family);
  Record read_slots(const yaml::Node& map, const NodeType& type);
  const Datum* read_default(const Parameter& parameter);
  void add_extent(const yaml::Node& node, const Extent& extent);

  // These are defined in names.cpp.
  void declare(const yaml::Node& section, const Type& type);
  Definition* find_definition(std::string_view name, const Family& family);
  const Datum* read_name(const yaml::Node& name, const Family& family);
  const Datum* read_once(Reused& reused, const yaml::Node& user, const std::function<const Datum*()>& read_it);
  const Datum* read_definition(Definition& definition, const yaml::Node& user);
  void read_unused(bool included);

  yaml::Document& document_;
  yaml::Mistakes& mistakes_;
  std::set<std::filesystem::path>& files_;
  Description description_;
  bool names_are_known_ = true;

  std::map<std::string_view, Section> sections_;
  // An alias means what its text would mean in its place, so it is read again in another scope.
  std::map<std::tuple<const void*, const Family*, const Scope*>, Reused> anchored_;
  std::unordered_map<const Parameter*, const Datum*> defaults_;

  std::deque<Scope> scopes_;
  Scope* scene_scope_ = nullptr;
  Lasting lasting_at_start_;
  Moment start_{lasting_at_start_};  // the time 0, for fold

  // These describe the node that is being read.
  Extent extent_;
  std::vector<double> key_times_;
  Scope* scope_ = nullptr;
  const Scope* scope_of_user_ = nullptr;  // where the named node that is being read was first used
  std::vector<std::string_view> params_under_way_;
  int depth_ = 0;
  bool built_once_ = false;
};

}  // namespace isomarch::table
