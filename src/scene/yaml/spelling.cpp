#include "scene/yaml/spelling.h"

#include <fmt/format.h>

#include <array>

namespace isomarch::yaml {
namespace {

constexpr size_t kLongestCompared = 40;

// Insertions, deletions, changes and swaps of neighbours: the optimal string alignment distance.
int edit_distance(std::string_view first, std::string_view second) {
  const std::string a = lower_case(first.substr(0, kLongestCompared));
  const std::string b = lower_case(second.substr(0, kLongestCompared));
  std::array<std::array<int, kLongestCompared + 1>, kLongestCompared + 1> edits;
  for (size_t i = 0; i <= a.size(); i++) {
    for (size_t j = 0; j <= b.size(); j++) {
      int& here = edits[i][j];
      if (i == 0 || j == 0) {
        here = static_cast<int>(i + j);
        continue;
      }
      here = std::min({edits[i - 1][j] + 1, edits[i][j - 1] + 1, edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        here = std::min(here, edits[i - 2][j - 2] + 1);
    }
  }
  return edits[a.size()][b.size()];
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = lower_case(letter);
  return lower;
}

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

Nearest nearest(std::string_view written, const std::vector<std::string_view>& names) {
  constexpr size_t kMostCompared = 2000;
  Nearest best{0, edit_distance(written, names[0])};
  for (size_t i = 1; i < std::min(names.size(), kMostCompared); i++) {
    const int edits = edit_distance(written, names[i]);
    if (edits < best.edits) best = {i, edits};
  }
  // One edit turns any word of one letter into any other, so some of the word must be left.
  const auto length = static_cast<int>(written.size());
  const auto longer = static_cast<int>(std::max(written.size(), names[best.index].size()));
  best.likely = best.edits <= std::clamp(length / 3, 1, 3) && best.edits < longer;
  return best;
}

std::string suggestion(std::string_view written, const std::vector<std::string_view>& names) {
  constexpr size_t kMostListed = 60;
  if (names.empty()) return "; none is defined";
  const Nearest best = nearest(written, names);
  if (best.likely) return fmt::format("; did you mean '{}'?", excerpt(names[best.index]));
  if (names.size() > kMostListed) return "";
  std::string text;
  for (const std::string_view name : names) text += (text.empty() ? "; the choices are " : ", ") + excerpt(name);
  return text;
}

std::string excerpt(std::string_view text) {
  constexpr size_t kLongest = 200;
  std::string shown;
  for (const char letter : text) {
    if (shown.size() >= kLongest && starts_character(letter)) return shown + "...";
    shown += is_control(letter) ? ' ' : letter;
  }
  return shown;
}

}  // namespace isomarch::yaml
