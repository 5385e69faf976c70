// Recognises slips: common errors in writing YAML that the parser's own messages would not explain. The functions that
// return an optional give a message if they find their slip; the others repair the text before it is parsed.
#pragma once

#include <optional>
#include <string>

#include "scene/yaml/mistake.h"

namespace isomarch::yaml {

// Finds an unquoted colour, as in `color: #ff0000`, between two offsets of a source. YAML reads it as a comment.
std::optional<Mistake> unquoted_color(const Source& source, size_t begin, size_t end);
// Finds the same slip at a value that turned out to be empty.
std::optional<std::string> unquoted_color(const Node& empty);

// Finds a tab in the indentation before the first word at this place.
std::optional<Mistake> tab_indentation(const Place& place);

// Turns the tabs before a comment or a line's end into spaces. YAML allows them, but libfyaml 0.7 does not always.
void blank_idle_tabs(std::string& text);

// Text pasted from a web page has no-break spaces for its indentation and around its punctuation. This makes plain
// spaces of those, and keeps the ones between words, which may be part of a file's name.
void plain_no_break_spaces(std::string& text);

// Finds a line that starts with //, a comment in the JSON dialect that some editors allow.
std::optional<Mistake> slash_comment(const Source& source, size_t end);

// Finds, among the items of a list or map, an unquoted expression that YAML has cut at a comma or a colon, as in
// [=max(a, b), 1].
std::optional<Mistake> torn_expression(const Node& node);
// Finds an unquoted expression with signs that mean something to YAML, in the line at which parsing failed.
std::optional<Mistake> unquoted_expression(const Place& failure);

inline constexpr std::string_view kBackslashAdvice =
    "between double quotes a backslash starts an escape; write a path with / or in single quotes";

// Finds a decimal comma, as in `0,5`. YAML may have kept it as one scalar, or split it into two items of a list, or
// into a value and the next key of a map.
std::optional<std::string> decimal_comma(const Node& node);

}  // namespace isomarch::yaml
