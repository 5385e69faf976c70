#include <fmt/core.h>

#include <span>

#include "scene/reference/families.h"
#include "scene/reference/reference.h"
#include "scene/yaml/spelling.h"

namespace isomarch {
namespace {

using table::Family;
using table::NodeType;
using table::Parameter;
using table::Type;

std::string cell(std::string_view text) {
  std::string escaped;
  for (const char letter : text) escaped += letter == '|' ? std::string("\\|") : std::string(1, letter);
  return escaped;
}

std::string paragraph(std::string_view text) { return text.empty() ? "" : fmt::format("{}\n\n", text); }

std::string key_rows(std::span<const Parameter> parameters, const std::string& prefix);

// A plain record has no section of its own. Its keys are listed under the key that holds it, as in `bump.amount`.
std::string record_rows(const Type& type, const std::string& prefix) {
  if (type.kind == Type::Kind::node && type.family().heading().noun.empty()) {
    return key_rows(type.family().types()[0].parameters, prefix);
  }
  std::string rows;
  for (const Type& part : type.parts) rows += record_rows(part, prefix);
  return rows;
}

std::string key_rows(std::span<const Parameter> parameters, const std::string& prefix) {
  std::string rows;
  for (const Parameter& parameter : parameters) {
    const std::string key = prefix + std::string(parameter.name);
    std::string fallback = parameter.fallback.required ? "required" : "";
    if (const auto yaml = parameter.fallback.yaml; !yaml.empty() && yaml != "{}") fallback = fmt::format("`{}`", yaml);
    rows += fmt::format("| `{}` | {} | {} | {} |\n", key, describe(parameter.type), fallback, cell(parameter.help));
    rows += record_rows(parameter.type, key + ".");
  }
  return rows;
}

std::string key_table(std::span<const Parameter> parameters, std::string_view introduction = "") {
  if (parameters.empty()) return "";
  return fmt::format("{}| key | value | default | meaning |\n|---|---|---|---|\n{}\n", paragraph(introduction),
                     key_rows(parameters, ""));
}

std::string type_section(const NodeType& type, std::string_view level, size_t parameters) {
  return fmt::format("{} `{}`\n\n{}{}", level, type.name, paragraph(type.help),
                     key_table(std::span(type.parameters).first(parameters)));
}

std::string family_section(const Family& family) {
  const table::FamilyHeading& heading = family.heading();
  std::string title(heading.noun);
  title[0] = static_cast<char>(title[0] - 'a' + 'A');
  std::string text = fmt::format("## {}\n\n{}", title, paragraph(heading.help));
  if (!family.has_type_key()) return text + key_table(family.types()[0].parameters);
  text += key_table(heading.common, fmt::format("Every {} has a `type`, and takes these keys.", heading.noun));
  for (size_t index = 0; index < family.groups().size(); index++) {
    const table::GroupHeading& group = family.groups()[index];
    if (!group.title.empty()) text += fmt::format("### {}\n\n", group.title);
    text += key_table(group.shared, "Each of these types takes:");
    for (const NodeType& type : family.types()) {
      if (type.group == index) text += type_section(type, group.title.empty() ? "###" : "####", type.own_parameters);
    }
  }
  return text;
}

}  // namespace

std::string scene_reference(std::string_view topic) {
  const bool all = yaml::same_word(topic, "all");
  std::vector<std::string_view> topics{"all"};
  std::string text;
  for (const Family* family : table::all_families()) {
    const std::string_view noun = family->heading().noun;
    if (noun.empty()) continue;
    topics.push_back(noun);
    if (all || yaml::same_word(topic, noun)) text += family_section(*family);
  }
  for (const Family* family : table::all_families()) {
    for (const NodeType& type : family->types()) {
      if (type.name.empty()) continue;
      topics.push_back(type.name);
      if (yaml::same_word(topic, type.name)) text += type_section(type, "##", type.parameters.size());
    }
  }
  if (!text.empty()) return text;
  throw InputError(
      fmt::format("the reference has no topic '{}'{}", yaml::excerpt(topic), yaml::suggestion(topic, topics)));
}

}  // namespace isomarch
