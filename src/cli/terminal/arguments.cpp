#include "cli/terminal/arguments.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/error.h"
#include "scene/yaml/spelling.h"

namespace isomarch {
namespace {

// Returns nothing unless the text holds exactly `count` finite numbers.
template <typename Number>
std::optional<std::vector<Number>> parse_list(std::string_view text, size_t count, std::string_view separators) {
  std::vector<Number> result;
  for (std::string_view part : split_list(text, separators)) {
    if (part.starts_with('+') && !part.starts_with("+-")) part.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), value);
    if (error != std::errc() || end != part.data() + part.size() || !std::isfinite(value)) return std::nullopt;
    result.push_back(value);
  }
  if (result.size() != count) return std::nullopt;
  return result;
}

template <typename Number>
std::vector<Number> list_of(const Arguments& arguments, std::string_view option, size_t count,
                            std::string_view separators, std::string_view kind) {
  const auto given = arguments.options.find(option);
  if (given == arguments.options.end()) return {};
  if (auto values = parse_list<Number>(given->second.values.back(), count, separators)) return *values;
  arguments.refuse(option, fmt::format("expected {} {}, as {}", count, kind, given->second.form));
}

}  // namespace

std::vector<std::string_view> split_list(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find_first_of(separators, start), text.size());
    parts.push_back(yaml::trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::vector<std::string> Arguments::all(std::string_view option) const {
  const auto given = options.find(option);
  return given == options.end() ? std::vector<std::string>() : given->second.values;
}

std::optional<std::string> Arguments::text(std::string_view option) const {
  if (!has(option)) return std::nullopt;
  return all(option).back();
}

bool Arguments::says(std::string_view option, std::string_view word) const {
  return yaml::same_word(text(option).value_or(""), word);
}

std::optional<int> Arguments::integer(std::string_view option, int least, int most) const {
  if (!has(option)) return std::nullopt;
  const auto values = parse_list<int>(all(option).back(), 1, ",");
  if (values && values->front() >= least && values->front() <= most) return values->front();
  refuse(option, fmt::format("expected a whole number from {} to {}", least, most));
}

std::optional<double> Arguments::number(std::string_view option) const {
  if (!has(option)) return std::nullopt;
  if (const auto values = parse_list<double>(all(option).back(), 1, ",")) return values->front();
  refuse(option, "expected a number, such as 1.5");
}

std::vector<int> Arguments::integers(std::string_view option, size_t count, std::string_view separators) const {
  return list_of<int>(*this, option, count, separators, "whole numbers");
}

std::vector<double> Arguments::numbers(std::string_view option, size_t count) const {
  return list_of<double>(*this, option, count, ",", "numbers");
}

void Arguments::refuse(std::string_view option, std::string_view cause) const {
  throw InputError(fmt::format("{} {}: {}", option, text(option).value_or(""), cause));
}

void Arguments::exclude(std::string_view option, std::string_view other) const {
  if (has(option) && has(other)) throw InputError(fmt::format("{} and {} cannot be used together", option, other));
}

void Arguments::require(std::string_view option, std::string_view other) const {
  if (has(option) && !has(other)) throw InputError(fmt::format("{} needs {}", option, other));
}

}  // namespace isomarch
