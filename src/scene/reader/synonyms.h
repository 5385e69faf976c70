// Suggestions by meaning, for the words that people bring from three.js, POV-Ray, Blender and OpenSCAD.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace isomarch::table {

struct Meant {
  size_t index = 0;         // among the names
  std::string_view advice;  // what else must change, if anything
};

// Finds which of the format's words `names` was meant by one that is not among them: by its meaning, or failing that by
// its spelling. Returns nothing if none is near in either way.
std::optional<Meant> meant_word(std::string_view written, const std::vector<std::string_view>& names);

// An ending for an error message, as yaml::suggestion gives, but by meant_word.
std::string word_suggestion(std::string_view written, const std::vector<std::string_view>& names);

}  // namespace isomarch::table
