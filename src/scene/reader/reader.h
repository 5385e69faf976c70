// Checks a YAML tree against the tables of node types (table/family.h). The result is a description: a tree of Datum
// values whose types and ranges are valid, from which the tables' builders make a World.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "scene/table/datum.h"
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
  // its files are never loaded.
  std::vector<SoundNode> nodes;
  size_t used_nodes = 0;  // the root is built from the first `used_nodes` entries of `nodes`
};

// The reader records each mistake and carries on, so that one run finds them all. It throws only when the scene exceeds
// a limit.
class Reader {
 public:
  Reader(yaml::Document& document, yaml::Mistakes& mistakes, std::set<std::filesystem::path>& files)
      : document_(document), mistakes_(mistakes), files_(files) {}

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
  // The size that a node would have if every name and alias in it were expanded. It is checked against the limits.
  struct Extent {
    int64_t values = 0, nodes = 0;
    int depth = 0;
  };
  // The cached result for a named or anchored node, which is read once however often it is used.
  struct Reused {
    enum class State { unread, reading, sound, broken };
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

  // These are defined in values.cpp.
  const Datum* read_kind(const yaml::Node& node, const Type& type);
  const Datum* read_numbers(const yaml::Node& node, const Type& type);
  const Datum* read_keyframes(const yaml::Node& node, const Type& type);
  const Datum* read_file(const yaml::Node& node, const Type& type);
  const Datum* read_list(const yaml::Node& node, const Type& type);
  const Datum* read_map(const yaml::Node& node, const Type& type);
  const Datum* keep(const Datum& datum);

  // These are defined in nodes.cpp.
  const Datum* read_node(const yaml::Node& node, const Type& type);
  const Datum* read_inline(const yaml::Node& node, const Type& type);
  const NodeType* read_type_key(const yaml::Node& node, const Family& family);
  Items read_slots(const yaml::Node& map, const Parameters& parameters, bool has_type_key);
  const Datum* read_default(const Parameter& parameter);
  void add_extent(const yaml::Node& node, const Extent& extent);

  // These are defined in names.cpp.
  void declare(const yaml::Node& section, const Type& type);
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
  std::map<std::pair<const void*, const Family*>, Reused> anchored_;
  std::unordered_map<const Parameter*, const Datum*> defaults_;
  std::unordered_map<const Type*, Parameters> keyframe_parameters_;

  // These describe the node that is being read.
  Extent extent_;
  std::vector<double> key_times_;
  int depth_ = 0;
  bool built_once_ = false;
};

}  // namespace isomarch::table
