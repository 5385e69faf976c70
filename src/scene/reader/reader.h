// The one reader of every table: YAML nodes to a checked description.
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

// A node with no mistake of type or range in it. Its builder has yet to check its keys against each other.
struct SoundNode {
  const Datum* datum = nullptr;
  std::vector<double> key_times;  // of its own keyframed values
};

struct Description {
  const Datum* root = nullptr;
  std::map<std::string_view, std::map<std::string_view, const Datum*>> definitions;  // by section, then by name
  // Children come before parents. What an included file defines and nothing uses is left out, and so is never loaded.
  std::vector<SoundNode> nodes;
  size_t used_nodes = 0;  // the root is built from this many of the first
};

// It goes on after a mistake, so as to find them all. Only one that passes a limit is thrown.
class Reader {
 public:
  Reader(yaml::Document& document, yaml::Mistakes& mistakes, std::set<std::filesystem::path>& files)
      : document_(document), mistakes_(mistakes), files_(files) {}

  // Call it once. `names_are_known` is false when an include could not be read, so that no name is called unknown.
  Description read_scene(const yaml::Node& root, const Type& type, bool names_are_known);

  // Null for `auto`, and after a mistake. The type must outlive the result.
  const Datum* read(const yaml::Node& node, const Type& type);

  // The value of each parameter in a map, or null. Reports unknown and repeated keys.
  std::vector<const yaml::Node*> match_keys(const yaml::Node& map, const Parameters& parameters, bool has_type_key);
  // The indices of a map's keys, without those that a merge repeats. Reports other repeats.
  std::vector<size_t> distinct_keys(const yaml::Node& map);

 private:
  // What a node comes to when names and aliases are expanded.
  struct Extent {
    int64_t values = 0, nodes = 0;
    int depth = 0;
  };
  // A node that is read once, however often it is named or aliased.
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

  // In values.cpp.
  const Datum* read_kind(const yaml::Node& node, const Type& type);
  const Datum* read_numbers(const yaml::Node& node, const Type& type);
  const Datum* read_keyframes(const yaml::Node& node, const Type& type);
  const Datum* read_file(const yaml::Node& node, const Type& type);
  const Datum* read_list(const yaml::Node& node, const Type& type);
  const Datum* read_map(const yaml::Node& node, const Type& type);
  const Datum* keep(const Datum& datum);

  // In nodes.cpp.
  const Datum* read_node(const yaml::Node& node, const Type& type);
  const Datum* read_inline(const yaml::Node& node, const Type& type);
  const NodeType* read_type_key(const yaml::Node& node, const Family& family);
  Items read_slots(const yaml::Node& map, const Parameters& parameters, bool has_type_key);
  const Datum* read_default(const Parameter& parameter);
  void add_extent(const yaml::Node& node, const Extent& extent);

  // In names.cpp.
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

  // Of the node that is being read.
  Extent extent_;
  std::vector<double> key_times_;
  int depth_ = 0;
  bool built_once_ = false;
};

}  // namespace isomarch::table
