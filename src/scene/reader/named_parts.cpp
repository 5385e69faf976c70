#include "scene/reader/named_parts.h"

#include <fmt/format.h>

#include "scene/yaml/slips.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {

std::string_view part_names(const Type& type) {
  if (type.kind == Type::Kind::color) return "rgb";
  return std::string_view("xyzw").substr(0, type.kind == Type::Kind::vector ? type.most : 0);
}

bool names_parts(const yaml::Node& node, const Type& type) {
  return node.is_map() && node.find("type") == nullptr && std::ranges::any_of(part_names(type), [&](const char& name) {
           return node.find({&name, 1}) != nullptr;
         });
}

const yaml::Node* parts_as_list(const yaml::Node& map, const Type& type, yaml::Document& document,
                                yaml::Mistakes& mistakes) {
  const std::string_view names = part_names(type);
  const std::string all = fmt::format("{{{}}}", fmt::join(names, ", "));
  const size_t mistakes_before = mistakes.count();
  std::vector<const yaml::Node*> parts(names.size());
  for (size_t i = 0; i < map.items.size(); i += 2) {
    const yaml::Node& key = *map.items[i];
    const size_t part = key.text.size() == 1 ? names.find(yaml::lower_case(key.text[0])) : std::string_view::npos;
    if (part == std::string_view::npos) {
      const std::string unknown = fmt::format("unknown key '{}'; the parts are {}", yaml::excerpt(key.text), all);
      mistakes.add(key, yaml::decimal_comma(key).value_or(unknown));
    } else if (parts[part] == nullptr) {
      parts[part] = map.items[i + 1];
    } else if (i < map.own) {
      mistakes.add(key, "repeated key");
    }
  }
  if (const auto missing = std::ranges::find(parts, nullptr); missing != parts.end()) {
    mistakes.add(map, fmt::format("the part '{}' is missing: give all of {}", names[missing - parts.begin()], all));
  }
  if (mistakes.count() > mistakes_before) return nullptr;
  yaml::Node* list = document.with_items(map, parts);
  list->kind = yaml::Node::Kind::list;
  return list;
}

}  // namespace isomarch::table
