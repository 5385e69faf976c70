// The reader's handling of the named textures, materials and shapes, and of the scene as a whole.
#include <fmt/core.h>

#include <utility>

#include "scene/reader/reader.h"
#include "scene/reader/scalars.h"
#include "scene/yaml/slips.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {

void Reader::declare(const yaml::Node& section, const Type& type) {
  Section& names = sections_[type.family().heading().section];
  for (const size_t key : distinct_keys(section)) {
    const yaml::Node& name = *section.items[key];
    const yaml::Source& source = *name.place.source;
    const bool included = source.kind == yaml::Source::Kind::file && source.order > 0;
    Definition& definition = names.by_name[name.text] = {section.items[key + 1], &type, included};
    const auto [entry, is_new] = names.by_lower_case.emplace(yaml::lower_case(name.text), &definition);
    if (!is_new) entry->second = nullptr;
  }
}

// The caller must have saved and cleared extent_, so that afterwards it holds the size of this node alone.
const Datum* Reader::read_once(Reused& reused, const yaml::Node& user, const std::function<const Datum*()>& read_it) {
  switch (reused.state) {
    case State::unread: {
      reused.state = State::reading;
      const size_t mistakes_before = mistakes_.count();
      const Datum* datum = read_it();
      const bool sound = mistakes_.count() == mistakes_before;
      reused = {sound ? State::sound : State::broken, sound ? datum : nullptr, extent_};
      break;
    }
    case State::reading:
      mistakes_.add(user, fmt::format("{} uses itself, which is a cycle",
                                      user.is_scalar() ? "'" + yaml::excerpt(user.text) + "'" : "this"));
      break;
    case State::sound: extent_ = reused.extent; break;
    case State::broken: mistakes_.count_again(); break;
  }
  return reused.datum;
}

const Datum* Reader::read_definition(Definition& definition, const yaml::Node& user) {
  // A name means the same wherever it is used, so its definition sees none of the user's variables.
  Scope* const scope_of_user = std::exchange(scope_, scene_scope_);
  const Scope* const outer_user = std::exchange(scope_of_user_, scope_of_user);
  const Datum* datum = read_once(definition.reused, user, [&] { return read(*definition.node, *definition.type); });
  scope_ = scope_of_user;
  scope_of_user_ = outer_user;
  return datum;
}

Reader::Definition* Reader::find_definition(std::string_view name, const Family& family) {
  Section& section = sections_[family.heading().section];
  if (const auto exact = section.by_name.find(name); exact != section.by_name.end()) return &exact->second;
  const auto other_case = section.by_lower_case.find(yaml::lower_case(name));
  return other_case != section.by_lower_case.end() ? other_case->second : nullptr;
}

const Datum* Reader::read_name(const yaml::Node& name, const Family& family) {
  if (Definition* definition = find_definition(name.text, family)) return read_definition(*definition, name);
  const Section& section = sections_[family.heading().section];
  if (const auto slip = yaml::decimal_comma(name)) {
    mistakes_.add(name, *slip);
  } else if (name.text.starts_with('#')) {
    mistakes_.add(name,
                  fmt::format("expected a {}, found the colour '{}'", family.heading().noun, yaml::excerpt(name.text)));
  } else if (names_are_known_) {
    std::vector<std::string_view> names;
    for (const auto& entry : section.by_name) names.push_back(entry.first);
    add_mismatch(
        {name, fmt::format("there is no {} named '{}' under `{}`{}", family.heading().noun, yaml::excerpt(name.text),
                           family.heading().section, name_suggestion(name.text, names, family.heading().noun))},
        name);
  } else {
    mistakes_.count_again();
  }
  return nullptr;
}

void Reader::read_unused(bool included) {
  for (auto& [title, section] : sections_) {
    for (auto& [name, definition] : section.by_name) {
      if (definition.included != included) continue;
      extent_ = {};
      // Set the flag as read_node would, so that the extent cached for later uses of this definition is complete.
      built_once_ = definition.type->family().heading().most_nodes > 0;
      description_.definitions[title][name] = read_definition(definition, *definition.node);
    }
  }
}

Description Reader::read_scene(const yaml::Node& root, const Type& type, bool names_are_known) {
  names_are_known_ = names_are_known;
  for (const Parameter& parameter : type.family().types()[0].parameters) {
    const yaml::Node* section = parameter.type.kind == Type::Kind::definitions ? root.find(parameter.name) : nullptr;
    if (section != nullptr) declare(*section, parameter.type.parts[0]);
  }
  extent_ = {};
  description_.root = read(root, type);
  description_.size = extent_.size;
  description_.used_nodes = description_.nodes.size();
  read_unused(false);
  const size_t nodes_to_check = description_.nodes.size();
  read_unused(true);
  description_.nodes.resize(nodes_to_check);
  return std::move(description_);
}

}  // namespace isomarch::table
