#include "drawing/svg_style.h"

#include <algorithm>
#include <set>

#include "drawing/svg_syntax.h"

namespace isomarch {
namespace {

// Removes and returns what comes before the first of the separators, and removes that too.
std::string_view take_until(std::string_view& text, std::string_view separators) {
  const std::string_view head = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(std::min(head.size() + 1, text.size()));
  return without_blanks(head);
}

std::string without_comments(std::string_view css) {
  std::string rest;
  while (!css.empty()) {
    const size_t opening = std::min(css.find("/*"), css.size());
    rest += css.substr(0, opening);
    const size_t closing = css.find("*/", opening + 2);
    css = closing == std::string_view::npos ? "" : css.substr(closing + 2);
  }
  return rest;
}

}  // namespace

void declare(std::string_view text, Declarations& declarations) {
  while (!text.empty()) {
    std::string_view declaration = take_until(text, ";");
    const std::string name(take_until(declaration, ":"));
    declarations[name] = take_until(declaration, "!");
  }
}

void StyleSheet::add(std::string_view css) {
  const std::string plain = without_comments(css);
  for (std::string_view rest = plain; !rest.empty();) {
    std::string_view selectors = take_until(rest, "{");
    selectors.remove_prefix(selectors.rfind(';') + 1);  // an @import
    // The block ends at the brace that matches. Those within an @media are thus all left out.
    size_t length = 0;
    for (int depth = 1; length < rest.size(); length++) {
      depth += (rest[length] == '{' ? 1 : 0) - (rest[length] == '}' ? 1 : 0);
      if (depth == 0) break;
    }
    while (!selectors.empty()) rules_.emplace(take_until(selectors, ","), blocks_.size());
    blocks_.emplace_back(rest.substr(0, length));
    rest.remove_prefix(std::min(length + 1, rest.size()));
  }
}

void StyleSheet::apply(std::string_view tag, std::string_view classes, std::string_view id,
                       Declarations& declarations) const {
  std::set<std::pair<int, size_t>> matches;  // each rule's specificity, and its block
  const auto match = [&](int specificity, std::string_view selector) {
    for (auto [rule, end] = rules_.equal_range(selector); rule != end; ++rule)
      matches.emplace(specificity, rule->second);
  };
  match(0, "*");
  match(1, tag);
  while (!classes.empty()) {
    const std::string selector = std::string(".").append(take_until(classes, " "));
    match(2, selector);
    match(3, std::string(tag) + selector);
  }
  match(4, std::string("#").append(id));
  for (const auto& [specificity, block] : matches) declare(blocks_[block], declarations);
}

}  // namespace isomarch
