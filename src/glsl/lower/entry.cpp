#include "glsl/lower/entry.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "glsl/source/dialect.h"
#include "io/error.h"

namespace isomarch::glsl {
namespace {

struct Candidate {
  size_t index;
  std::string name;
  // Among overloads the lowest wins: the fewest parameters, and then a vec3 before a vec2.
  std::pair<size_t, bool> rank;
};

std::string name_of(const Declaration& function) { return with_written_names(function.names.front()); }

// Returns the tokens of each parameter, leaving out `const` and `in`.
std::vector<std::vector<std::string>> parameters_of(const Declaration& function) {
  const std::span<const Token> header = function.header();
  std::vector<std::vector<std::string>> parameters(1);
  for (auto token = std::ranges::find(header, "(", &Token::text) + 1; token + 1 < header.end(); ++token) {
    if (token->text == ",") {
      parameters.emplace_back();
    } else if (token->text != "const" && token->text != "in" && token->text != "void") {
      parameters.back().push_back(token->text);
    }
  }
  std::erase(parameters, std::vector<std::string>());
  return parameters;
}

bool is_init(const Declaration& function, std::string_view name) {
  return function.kind == Declaration::Kind::function && name_of(function) == name && parameters_of(function).empty();
}

std::optional<Candidate> as_candidate(const Declaration& function, size_t index, Role role) {
  if (function.kind != Declaration::Kind::function || function.starts_with("void")) return std::nullopt;
  const auto parameters = parameters_of(function);
  if (parameters.empty() || std::ranges::count(parameters[0], "[") > 0) return std::nullopt;
  const auto is_written = [](const std::vector<std::string>& words) {
    return words[0] == "out" || words[0] == "inout";
  };
  const std::string& point =
      parameters[0][0] == "inout" ? parameters[0].at(parameters[0].size() > 1) : parameters[0][0];
  if (point != "vec3" && (point != "vec2" || role != Role::pattern)) return std::nullopt;
  if (!std::all_of(parameters.begin() + 1, parameters.end(), is_written)) return std::nullopt;
  return Candidate{index, name_of(function), {parameters.size(), point == "vec2"}};
}

std::optional<size_t> best_named(const std::vector<Candidate>& candidates, std::string_view name, bool any_case) {
  const auto fold = [&](unsigned char c) { return any_case ? std::tolower(c) : c; };
  const Candidate* best = nullptr;
  for (const Candidate& candidate : candidates) {
    if (!std::ranges::equal(candidate.name, name, {}, fold, fold)) continue;
    if (best == nullptr || candidate.rank < best->rank) best = &candidate;
  }
  return best != nullptr ? std::optional(best->index) : std::nullopt;
}

// Returns the candidates that no other candidate uses. This removes helpers, such as a sphere's distance function. In a
// complete shader, a function such as the normal does use the distance function, so candidates whose return type cannot
// be a distance are removed first.
std::vector<Candidate> outermost(std::vector<Candidate> candidates, const std::vector<Declaration>& all, Role role) {
  if (role == Role::distance && candidates.size() > 1) {
    std::erase_if(candidates, [&](const Candidate& candidate) {
      const Declaration& function = all[candidate.index];
      return function.starts_with("vec3") || function.starts_with("mat3") || function.starts_with("bool");
    });
  }
  std::vector<bool> is_part(all.size());
  for (const Candidate& candidate : candidates) {
    for (const size_t index : needed_declarations(all, {candidate.index})) {
      if (index != candidate.index) is_part[index] = true;
    }
  }
  std::erase_if(candidates, [&](const Candidate& candidate) { return is_part[candidate.index]; });
  return candidates;
}

std::optional<size_t> guess(const std::vector<Candidate>& candidates, const std::vector<Declaration>& all, Role role) {
  const std::vector<std::string_view> usual =
      role == Role::distance
          ? std::vector<std::string_view>{"map", "sdf", "DE", "scene", "sceneSDF", "sdScene", "mapScene", "GetDist"}
          : std::vector<std::string_view>{"pattern", "color", "map"};
  for (const bool any_case : {false, true}) {
    for (const std::string_view name : usual) {
      if (const std::optional<size_t> found = best_named(candidates, name, any_case)) return found;
    }
  }
  const std::vector<Candidate> left = outermost(candidates, all, role);
  return left.size() == 1 ? std::optional(left.front().index) : std::nullopt;
}

// A function that was not found may be hidden by a syntax error in its first line or its braces. Throws if it is.
void report_slip(const Source& source, const std::vector<Declaration>& all, const std::string& name) {
  for (const Declaration& declaration : all) {
    const bool has_name = name.empty() || std::ranges::count(declaration.names, name) > 0;
    if (!has_name || declaration.kind != Declaration::Kind::other) continue;
    const auto body = std::ranges::adjacent_find(declaration.tokens, [](const Token& a, const Token& b) {
      return b.text == "{" && (a.text == ")" || a.is_word());
    });
    const auto opening = std::ranges::find(declaration.tokens, "(", &Token::text);
    if (opening < body && (body != declaration.tokens.end() || !name.empty())) {
      throw InputError(fmt::format("{}: syntax error in the first line of this function", source.place(opening->line)));
    }
  }
}

}  // namespace

size_t find_function(const Source& source, const std::vector<Declaration>& all, Role role, const std::string& name) {
  std::vector<Candidate> candidates;
  std::vector<std::string> names;
  for (size_t index = 0; index < all.size(); index++) {
    if (std::optional<Candidate> candidate = as_candidate(all[index], index, role)) {
      if (std::ranges::count(names, candidate->name) == 0) names.push_back(candidate->name);
      candidates.push_back(std::move(*candidate));
    }
  }
  const std::optional<size_t> found = name.empty() ? guess(candidates, all, role) : best_named(candidates, name, false);
  if (found) return *found;

  const std::string form = fmt::format("take a {}, then only `out` parameters, and return a value",
                                       role == Role::distance ? "vec3" : "vec2 or vec3");
  for (const Declaration& other : all) {
    if (other.kind == Declaration::Kind::function && name_of(other) == (name.empty() ? "map" : name)) {
      throw InputError(fmt::format("{}: '{}' must {}; write a short function that calls it, and name that one",
                                   source.place(other.tokens.front().line), name_of(other), form));
    }
  }
  report_slip(source, all, name);
  std::string problem = fmt::format("there is no function '{}'", name);
  if (name.empty()) problem = names.empty() ? "no function fits" : "choose a function with `function`";
  const std::string choice = names.empty() ? "one must " + form : fmt::format("these fit: {}", fmt::join(names, ", "));
  throw InputError(fmt::format("{}: {}; {}{}", source.name(), problem, choice, source.missing_includes()));
}

size_t find_init(const Source& source, const std::vector<Declaration>& all, const std::string& name) {
  for (size_t index = 0; index < all.size(); index++) {
    if (is_init(all[index], name)) return index;
  }
  report_slip(source, all, name);
  throw InputError(fmt::format("{}: there is no function '{}' without parameters to run first", source.name(), name));
}

bool has_plain_init(const std::vector<Declaration>& all) {
  return std::ranges::any_of(all, [](const Declaration& function) { return is_init(function, "init"); });
}

}  // namespace isomarch::glsl
