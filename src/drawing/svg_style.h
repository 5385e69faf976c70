// The CSS in an SVG file, as far as drawing programs write it: a `style` attribute, and rules for a tag, a class or an
// id.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace isomarch {

// From the names of properties to their values.
using Declarations = std::map<std::string, std::string, std::less<>>;

// Adds those of a text such as "fill: none; display: inline", in place of any with the same names.
void declare(std::string_view text, Declarations& declarations);

// All that matters of a colour.
enum class Ink { none, white, other };
// `white` is opaque, and near enough to white to pass for the paper. A gradient or an unknown word is `other`.
Ink ink_of(std::string_view fill);

class StyleSheet {
 public:
  void add(std::string_view css);
  // `classes` is the element's attribute. More specific rules win, and then later ones.
  void apply(std::string_view tag, std::string_view classes, std::string_view id, Declarations& declarations) const;

 private:
  std::vector<std::string> blocks_;
  std::multimap<std::string, size_t, std::less<>> rules_;  // from a selector to its block
};

}  // namespace isomarch
