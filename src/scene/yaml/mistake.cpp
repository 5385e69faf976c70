#include "scene/yaml/mistake.h"

#include <fmt/core.h>

#include "io/limits.h"

namespace isomarch::yaml {
namespace {

std::string at_place(const Place& place, std::string_view cause) {
  if (place.source->kind != Source::Kind::file) return fmt::format("{}: {}", place.source->name, cause);
  return fmt::format("{}:{}:{}: {}", place.source->name, place.line, place.column, cause);
}

std::string after_path(std::string path, std::string_view key, std::string_view cause) {
  if (!path.empty() && !key.empty()) path += '.';
  path += key;
  return fmt::format("{}{}{}", path, path.empty() ? "" : ": ", cause);
}

}  // namespace

Mistake::Mistake(const Place& where, std::string_view cause)
    : InputError(at_place(where, cause)), source_order(where.source->order), offset(where.offset) {}

Mistake::Mistake(const Node& node, std::string_view cause, std::string_view key)
    : Mistake(node.place, after_path(node.path(), key, cause)) {}

Mistake mistake_along(const Node& root, std::string_view path, std::string_view cause) {
  const std::string_view step = path.substr(0, path.find('.'));
  const Node* next = root.is_map() ? root.find(step) : nullptr;
  for (size_t i = 0; root.is_list() && i < root.items.size(); i++) {
    if (std::to_string(i) == step) next = root.items[i];
  }
  if (next == nullptr || path.empty()) return {root, cause, path};
  return mistake_along(*next, path.substr(std::min(step.size() + 1, path.size())), cause);
}

Mistake too_deep(const Place& place) {
  return {place, fmt::format("nested deeper than the limit of {} levels", limits::kNesting)};
}

void Mistakes::add(const Mistake& mistake) {
  constexpr size_t kMostShown = 1000;
  constexpr size_t kMostRepeats = 100'000;  // a mistake under an anchor comes again with each alias
  if (sorted_.size() >= kMostShown || ++count_ > kMostRepeats) throw TooManyMistakes("too many mistakes to go on");
  sorted_.emplace(mistake.source_order, mistake.offset, mistake.what());
}

std::string Mistakes::report() const {
  std::string text;
  for (const auto& [order, offset, message] : sorted_) text += (text.empty() ? "" : "\n") + message;
  return text;
}

}  // namespace isomarch::yaml
