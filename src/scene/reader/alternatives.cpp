#include "scene/reader/alternatives.h"

#include "scene/reader/named_parts.h"
#include "scene/reader/scalars.h"
#include "scene/reader/synonyms.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

using Kind = Type::Kind;

// Scores for how well a node fits a type. A misspelt `type` scores between kPossible and kExact.
constexpr int kNone = 0;
constexpr int kPossible = 1;
constexpr int kExact = 100;

int fit(const yaml::Node& node, const Type& type);

int exact_if(bool condition) { return condition ? kExact : kNone; }

int numbers_fit(const yaml::Node& node, const Type& type) {
  if (node.is_expression()) return kExact;
  if (node.is_scalar()) {
    return exact_if(parse_number(node.text) || (type.kind == Kind::color && is_color_text(node.text)));
  }
  if (names_parts(node, type)) return node.items.size() == 2 * type.most ? kExact : 2 * kPossible;
  if (node.is_list()) {
    if (type.kind == Kind::number) return kNone;
    return node.items.size() == type.most && !node.items[0]->is_list() ? kExact : kPossible;
  }
  const yaml::Node* keys = node.find("keys");
  if (keys == nullptr) return exact_if(node.find("ease") != nullptr);
  int worst = kExact;
  for (const yaml::Node* key : keys->items) {
    const bool has_value = key->items.size() == 2 && !key->items[1]->is_map();
    if (has_value) worst = std::min(worst, numbers_fit(*key->items[1], type));
  }
  return worst + 2 * kPossible;
}

int node_fit(const yaml::Node& node, const Family& family) {
  if (node.is_scalar()) return family.heading().section.empty() ? kNone : kPossible;
  if (!node.is_map()) return kNone;
  const yaml::Node* type = node.find("type");
  if (!family.has_type_key()) return type == nullptr ? kExact : kPossible;
  if (type == nullptr || family.types().empty()) return kPossible;
  const std::vector<std::string_view> names = type_names(family);
  const int edits = yaml::nearest(type->text, names).edits;
  return kExact - (edits > 2 && meant_word(type->text, names) ? 2 : edits);
}

int list_fit(const yaml::Node& node, const Type& type) {
  if (is_lone_item(node, type)) return fit(node, type.parts[0]);
  if (!node.is_list()) return kNone;
  if (node.items.size() < type.least || node.items.size() > type.most) return kPossible;
  return node.items.empty() ? kExact : std::max(kPossible, fit(*node.items[0], type.parts[0]));
}

int fit(const yaml::Node& node, const Type& type) {
  if (type.allows_auto && yaml::same_word(node.text, "auto")) return kExact;
  switch (type.kind) {
    case Kind::number:
    case Kind::vector:
    case Kind::color: return numbers_fit(node, type);
    case Kind::boolean: return exact_if(parse_boolean(node.text).has_value());
    case Kind::choice: return exact_if(parse_choice(node.text, type).has_value());
    case Kind::text:
    case Kind::file: return node.is_scalar() ? kPossible : kNone;
    case Kind::list:
    case Kind::tuple: return list_fit(node, type);
    case Kind::map:
    case Kind::definitions: return exact_if(node.is_map());
    case Kind::node: return node_fit(node, type.family());
    case Kind::either: {
      const Type* best = best_alternative(node, type);
      return best != nullptr ? fit(node, *best) : kNone;
    }
  }
  return kNone;
}

}  // namespace

const Type* best_alternative(const yaml::Node& node, const Type& either) {
  const Type* best = nullptr;
  int best_fit = kNone;
  for (const Type& alternative : either.parts) {
    const int this_fit = fit(node, alternative);
    if (this_fit <= best_fit) continue;
    best = &alternative;
    best_fit = this_fit;
  }
  return best;
}

bool is_lone_item(const yaml::Node& node, const Type& type) { return type.one_for_all && !node.is_list(); }

std::vector<std::string_view> type_names(const Family& family) {
  std::vector<std::string_view> names;
  for (const NodeType& type : family.types()) names.push_back(type.name);
  return names;
}

}  // namespace isomarch::table
