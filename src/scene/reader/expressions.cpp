// The reader's handling of expressions.
#include <fmt/core.h>

#include <algorithm>

#include "scene/expression/parser.h"
#include "scene/reader/alternatives.h"
#include "scene/reader/color_names.h"
#include "scene/reader/reader.h"
#include "scene/reader/scalars.h"
#include "scene/table/evaluation.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

// A long expression counts as several values, so that the limit on values also bounds the time that a loop takes.
constexpr size_t kStepsInAValue = 32;

// Whether only evaluating the node can tell how many parts it has.
bool has_open_size(const yaml::Node& node) {
  const yaml::Node* keys = node.find("keys");
  if (keys == nullptr) return node.is_expression();
  return std::ranges::any_of(
      keys->items, [](const yaml::Node* key) { return key->items.size() == 2 && key->items[1]->is_expression(); });
}

}  // namespace

const Type* Reader::choose_alternative(const yaml::Node& node, const Type& either) {
  if (!has_open_size(node) && !named_color(node.text)) return best_alternative(node, either);
  // A texture may have a name that starts with =, or that of a colour, and then the name wins.
  for (const Type& alternative : either.parts) {
    if (alternative.kind == Type::Kind::node && find_definition(node.text, alternative.family()) != nullptr)
      return &alternative;
  }
  if (!has_open_size(node)) return best_alternative(node, either);
  const auto [entry, is_new] = description_.numeric_alternatives.try_emplace(&either, either);
  std::vector<Type>& numeric = entry->second.parts;
  if (is_new) std::erase_if(numeric, [](const Type& alternative) { return !alternative.is_numeric(); });
  if (numeric.empty()) return best_alternative(node, either);
  return numeric.size() == 1 ? numeric.data() : &entry->second;
}

const Datum* Reader::read_either(const yaml::Node& node, const Type& type) {
  const Type* chosen = choose_alternative(node, type);
  if (chosen == nullptr) {
    add_mismatch(mismatch(node, type), node);
    return nullptr;
  }
  if (chosen->kind != Type::Kind::either || !has_open_size(node)) return read(node, *chosen);
  return node.is_map() ? read_keyframes(node, *chosen) : read_expression(node, *chosen);
}

const Datum* Reader::read_expression(const yaml::Node& node, const Type& type) {
  expression::Program program;
  try {
    program = expression::parse(node.text, 1);
  } catch (const expression::Error& error) {
    mistakes_.add(mistake_within(node, error.offset, error.what()));
    return nullptr;
  }
  const std::span<const Variable*> variables = document_.allocate<const Variable*>(program.names.size());
  for (size_t i = 0; i < variables.size(); i++) variables[i] = read_variable(program.names[i], node);
  if (std::ranges::count(variables, nullptr) > 0) return nullptr;

  Datum datum{&type, &node, Formula{document_.keep_all<expression::Step>(program.steps), variables}};
  const bool differs_by_copy = std::ranges::any_of(variables, [](const Variable* variable) {
    return variable->kind == Variable::Kind::index || variable->kind == Variable::Kind::shape_param;
  });
  if (!differs_by_copy && !fold(datum)) return nullptr;
  if (std::holds_alternative<Formula>(datum.content))
    extent_.size.values += static_cast<int64_t>(program.steps.size() / kStepsInAValue);
  return keep(datum);
}

bool Reader::fold(Datum& datum) {
  try {
    Quantity value;
    if (!start_.is_consulted_by([&] { value = evaluate(datum, nullptr, start_); })) {
      datum = {&alternative_of_size(*datum.type, value.size), datum.origin, value.parts};
    }
    return true;
  } catch (const yaml::Mistake& mistake) {
    start_.params_under_way = 0;
    mistakes_.add(mistake);
    return false;
  }
}

void Reader::add_mismatch(const yaml::Mistake& mistake, const yaml::Node& node) {
  expression::Program program;
  try {
    program = expression::parse(node.text);
  } catch (const expression::Error&) {
    // Then it was not meant as an expression.
  }
  const auto is_known = [&](const expression::Name& name) { return find_declared(name.text).second != nullptr; };
  // Without a name, only a fraction or a product is taken for arithmetic: "1-5" may be meant as a range.
  const bool computes =
      !program.names.empty() || (!program.steps.empty() && node.text.find_first_of("*/") != std::string::npos);
  if (!computes || !std::ranges::all_of(program.names, is_known)) return mistakes_.add(mistake);
  yaml::Mistake hinted = mistake;
  static_cast<InputError&>(hinted) =
      InputError(fmt::format("{}; an expression starts with =, as in ={}", mistake.what(), yaml::excerpt(node.text)));
  mistakes_.add(hinted);
}

}  // namespace isomarch::table
