// Common slips in YAML, which its own errors would not name. Each function finds one, if it is there.
#pragma once

#include <optional>
#include <string>

#include "scene/yaml/mistake.h"

namespace isomarch::yaml {

// `color: #ff0000`, between two offsets of a source.
std::optional<Mistake> unquoted_color(const Source& source, size_t begin, size_t end);
// The same, where a value turned out to be empty.
std::optional<std::string> unquoted_color(const Node& empty);

// A tab among the blanks that start the line, before this place's first word.
std::optional<Mistake> tab_indentation(const Place& place);

// Turns the tabs before a comment or a line's end into spaces. YAML allows them, but libfyaml 0.7 does not always.
void blank_idle_tabs(std::string& text);

// Text pasted from a web page has no-break spaces for its indentation and around its punctuation. This makes plain
// spaces of those, and keeps the ones between words, which may be part of a file's name.
void plain_no_break_spaces(std::string& text);

// A line that starts with //, as in the JSON that some editors allow.
std::optional<Mistake> slash_comment(const Source& source, size_t end);

inline constexpr std::string_view kBackslashAdvice =
    "between double quotes a backslash starts an escape; write a path with / or in single quotes";

// `0,5` as a scalar, or torn in two as the items of a list or as a value and a key of a map.
std::optional<std::string> decimal_comma(const Node& node);

}  // namespace isomarch::yaml
