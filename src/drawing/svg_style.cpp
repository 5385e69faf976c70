#include "drawing/svg_style.h"

#include <algorithm>
#include <cctype>
#include <charconv>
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

// The red, green, blue and perhaps alpha of "#rgb", "#rrggbbaa", "rgb(...)" and their like, from 0 to 1.
std::vector<double> channels_of(std::string_view color) {
  std::vector<double> channels;
  if (color.starts_with('#')) {
    const size_t digits = color.size() > 5 ? 2 : 1;
    for (size_t at = 1; at + digits <= color.size(); at += digits) {
      int level = 0;
      std::from_chars(color.data() + at, color.data() + at + digits, level, 16);
      channels.push_back(level / (digits == 2 ? 255.0 : 15.0));
    }
  } else if (take_until(color, "(").starts_with("rgb")) {
    while (!color.empty()) {
      const std::string_view word = take_until(color, " ,/)");
      double level = 0;
      if (std::from_chars(word.data(), word.data() + word.size(), level).ec != std::errc()) continue;
      channels.push_back(level / (word.ends_with('%') ? 100 : channels.size() < 3 ? 255 : 1));
    }
  }
  return channels;
}

}  // namespace

void declare(std::string_view text, Declarations& declarations) {
  while (!text.empty()) {
    std::string_view declaration = take_until(text, ";");
    const std::string name(take_until(declaration, ":"));
    declarations[name] = take_until(declaration, "!");
  }
}

Ink ink_of(std::string_view fill) {
  constexpr double kNearlyFull = 0.98;  // programs that work in CMYK write white as #fefefe
  std::string color(fill);
  for (char& letter : color) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const std::vector<double> channels = channels_of(color);
  if (color == "none" || color == "transparent" || (channels.size() == 4 && channels[3] == 0)) return Ink::none;
  return color == "white" || (channels.size() >= 3 && std::ranges::min(channels) >= kNearlyFull) ? Ink::white
                                                                                                 : Ink::other;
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
