// The reader's handling of nodes and records: their type, their keys, their defaults and their size.
#include <fmt/core.h>

#include <utility>

#include "scene/reader/alternatives.h"
#include "scene/reader/reader.h"
#include "scene/reader/scalars.h"
#include "scene/reader/synonyms.h"
#include "scene/yaml/parser.h"
#include "scene/yaml/slips.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

using yaml::excerpt;
using yaml::Mistake;
using yaml::same_word;

Mistake repeated(const yaml::Node& key, const yaml::Node& first) {
  return {key, fmt::format("repeated key; it is on line {} too", first.place.line)};
}

Mistake unknown_key(const yaml::Node& key, const Parameters& parameters) {
  if (const auto slip = yaml::decimal_comma(key)) return {*key.parent->items[key.index - 1], *slip};
  std::vector<std::string_view> names;
  for (const Parameter& parameter : parameters) names.push_back(parameter.name);
  if (key.text.find(':') != std::string_view::npos) {
    return {key, "unknown key; YAML needs a space after the colon"};
  }
  return {key, fmt::format("unknown key '{}'{}", excerpt(key.text), word_suggestion(key.text, names))};
}

// Returns the first key in the map that looks like a misspelling of `key`, or null.
const yaml::Node* misspelling(const yaml::Node& map, std::string_view key) {
  for (size_t i = 0; i < map.items.size(); i += 2) {
    if (meant_word(map.items[i]->text, {key})) return map.items[i];
  }
  return nullptr;
}

}  // namespace

std::vector<const yaml::Node*> Reader::match_keys(const yaml::Node& map, const Parameters& parameters,
                                                  bool has_type_key) {
  std::vector<const yaml::Node*> values(parameters.size() + 1);  // the last is for `type`
  for (size_t i = 0; i < map.items.size(); i += 2) {
    const yaml::Node& key = *map.items[i];
    size_t slot = 0;
    while (slot < parameters.size() && !same_word(key.text, parameters[slot].name)) slot++;
    if (slot == parameters.size() && !(has_type_key && same_word(key.text, "type"))) {
      mistakes_.add(unknown_key(key, parameters));
    } else if (values[slot] == nullptr) {
      values[slot] = map.items[i + 1];
    } else if (i < map.own) {
      mistakes_.add(repeated(key, *values[slot]));
    }
  }
  values.pop_back();
  return values;
}

std::vector<size_t> Reader::distinct_keys(const yaml::Node& map) {
  std::unordered_map<std::string_view, const yaml::Node*> seen;
  std::vector<size_t> keys;
  for (size_t i = 0; map.is_map() && i < map.items.size(); i += 2) {
    const auto [first, is_new] = seen.emplace(map.items[i]->text, map.items[i]);
    if (is_new) keys.push_back(i);
    if (!is_new && i < map.own) mistakes_.add(repeated(*map.items[i], *first->second));
  }
  return keys;
}

const Datum* Reader::read_default(const Parameter& parameter) {
  if (parameter.fallback.yaml.empty()) return nullptr;
  if (const auto found = defaults_.find(&parameter); found != defaults_.end()) return found->second;
  const yaml::Node& node = yaml::parse({.kind = yaml::Source::Kind::default_value,
                                        .name = fmt::format("the default of {}", parameter.name),
                                        .text = std::string(parameter.fallback.yaml)},
                                       document_);
  // A default's nodes count toward no limit, and are built only where they are used.
  const size_t nodes_before = description_.nodes.size();
  const Extent extent_before = extent_;
  const Datum* datum = read(node, parameter.type);
  extent_ = extent_before;
  description_.nodes.resize(nodes_before);
  return defaults_[&parameter] = datum;
}

Record Reader::read_slots(const yaml::Node& map, const NodeType& type) {
  const Parameters& parameters = type.parameters;
  const size_t mistakes_before = mistakes_.count();
  const std::vector<const yaml::Node*> values = match_keys(map, parameters, !type.name.empty());
  const bool has_bad_key = mistakes_.count() > mistakes_before;
  const std::span<const Datum*> slots = document_.allocate<const Datum*>(parameters.size());
  Record record{.type = &type, .slots = slots};
  Scoping* scoping = nullptr;
  const auto own_scoping = [&]() -> Scoping& {
    if (scoping == nullptr) record.scoping = scoping = document_.keep(Scoping{});
    return *scoping;
  };

  Scope* const outer_scope = scope_;
  for (size_t i = 0; i < slots.size(); i++) {
    if (values[i] != nullptr && parameters[i].type.declares_params())
      declare_params(*values[i], parameters[i].type, own_scoping());
  }
  for (size_t i = 0; i < slots.size(); i++) {
    const Parameter& parameter = parameters[i];
    if (values[i] == nullptr) {
      slots[i] = read_default(parameter);
      if (parameter.fallback.required && !(has_bad_key && misspelling(map, parameter.name))) {
        mistakes_.add(map, fmt::format("the key '{}' is missing: {}", parameter.name, describe(parameter.type)));
      }
    } else {
      slots[i] = parameter.type.role == Role::body ? read_loop_body(*values[i], parameter.type, record, own_scoping())
                                                   : read(*values[i], parameter.type);
    }
    const Datum* callee = parameter.type.role == Role::arguments ? record.with_role(Role::callee) : nullptr;
    if (callee != nullptr && slots[i] != nullptr) check_arguments(*slots[i]->origin, *callee);
  }
  scope_ = outer_scope;
  if (extent_.outermost_level <= scope_->level) own_scoping().is_open = true;
  if (extent_.has_open_loop) own_scoping().has_open_loop = true;
  return record;
}

// If the type's name is probably misspelt, this reports it and returns the type that was meant, so that the node's
// other keys are checked too.
const NodeType* Reader::read_type_key(const yaml::Node& node, const Family& family) {
  if (!family.has_type_key()) return family.types().data();
  const std::string_view noun = family.heading().noun;
  const yaml::Node* name = node.find("type");
  if (name == nullptr) {
    if (const yaml::Node* key = misspelling(node, "type")) {
      mistakes_.add(*key, fmt::format("unknown key '{}'; did you mean 'type'?", excerpt(key->text)));
    } else {
      mistakes_.add(node, fmt::format("the key 'type' is missing: every {} has one", noun));
    }
    return nullptr;
  }
  for (const NodeType& type : family.types()) {
    if (same_word(name->text, type.name)) return &type;
  }
  const std::vector<std::string_view> names = type_names(family);
  mistakes_.add(*name,
                fmt::format("unknown {} type '{}'{}", noun, excerpt(name->text), word_suggestion(name->text, names)));
  // Where there is advice, more than the name must change, and the keys would only give false reports.
  const std::optional<Meant> meant = meant_word(name->text, names);
  return meant && meant->advice.empty() ? &family.types()[meant->index] : nullptr;
}

void Reader::add_extent(const yaml::Node& node, const Extent& extent) {
  extent_ = {extent_.size + extent.size, std::max(extent_.depth, extent.depth),
             std::min(extent_.outermost_level, extent.outermost_level), extent_.has_open_loop || extent.has_open_loop};
  if (depth_ + extent.depth > limits::kNesting) throw yaml::too_deep(node.place);
  if (const auto excess = extent_.size.excess()) throw Mistake(node, *excess);
}

const Datum* Reader::read_inline(const yaml::Node& node, const Type& type) {
  const Family& family = type.family();
  const size_t mistakes_before = mistakes_.count();
  const NodeType* node_type = read_type_key(node, family);
  if (node_type == nullptr) {
    // The names that its `params` declare are not known here.
    const bool names_were_known = std::exchange(names_are_known_, names_are_known_ && node.find("params") == nullptr);
    for (const Parameter& common : family.heading().common) {
      if (const yaml::Node* value = node.find(common.name)) read(*value, common.type);
    }
    names_are_known_ = names_were_known;
    return nullptr;
  }
  // A plain record, such as `bump`, is a map of keys whose family has no noun and no builder. Its keyframes are checked
  // by the node that contains it.
  const bool plain = family.heading().noun.empty();
  std::vector<double> outer_times = plain ? std::vector<double>() : std::exchange(key_times_, {});
  Record record = read_slots(node, *node_type);
  record.family = &family;
  const Datum* datum = keep({&type, &node, record});
  const bool is_open = record.scoping != nullptr && record.scoping->is_open;
  if (!is_open) extent_.outermost_level = kNoLevel;
  extent_.size.nodes += family.has_type_key() ? 1 : 0;
  extent_.depth++;
  if (plain) return datum;
  SoundNode sound{datum, std::exchange(key_times_, std::move(outer_times))};
  if (mistakes_.count() == mistakes_before && !is_open) description_.nodes.push_back(std::move(sound));
  return datum;
}

const Datum* Reader::read_node(const yaml::Node& node, const Type& type) {
  const Family& family = type.family();
  const FamilyHeading& heading = family.heading();
  const bool named = node.is_scalar() && !heading.section.empty();
  // A block of settings may be empty, as when all of the camera's keys are commented out.
  const bool left_empty = node.kind == yaml::Node::Kind::null && !family.has_type_key() && heading.section.empty() &&
                          !yaml::unquoted_color(node);
  if (!named && !left_empty && !node.is_map()) {
    mistakes_.add(mismatch(node, type));
    return nullptr;
  }
  if (++depth_ > limits::kNesting) throw yaml::too_deep(node.place);
  const Extent outer = std::exchange(extent_, {});
  const bool within_built_once =
      std::exchange(built_once_, heading.most_nodes > 0 || (built_once_ && heading.noun.empty()));
  const Datum* datum = nullptr;
  if (named) {
    datum = read_name(node, family);
  } else if (node.anchored && !node.items.empty()) {
    datum = read_once(anchored_[{node.items.data(), &family, scope_}], node, [&] { return read_inline(node, type); });
  } else {
    datum = read_inline(node, type);
  }
  depth_--;
  built_once_ = within_built_once;
  Extent inner = std::exchange(extent_, outer);
  if (heading.most_nodes > 0 && family.has_type_key() && inner.size.nodes > heading.most_nodes) {
    throw Mistake(node, fmt::format("past the limit of {} nodes in one {}, with names and aliases expanded",
                                    heading.most_nodes, heading.noun));
  }
  // A node of a family that is built once and shared adds only its depth to the scene's size, however often it is used.
  // One that differs from copy to copy adds its values too.
  if (heading.most_nodes > 0 && !within_built_once)
    inner.size = {.values = inner.outermost_level == kNoLevel ? 0 : inner.size.values};
  add_extent(node, inner);
  return datum;
}

}  // namespace isomarch::table
