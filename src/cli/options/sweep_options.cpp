#include "cli/options/sweep_options.h"

#include <fmt/core.h>

#include <algorithm>

#include "cli/options/scene_options.h"
#include "io/error.h"
#include "io/limits.h"
#include "scene/yaml/overrides.h"
#include "scene/yaml/spelling.h"

namespace isomarch {
namespace {

// A comma between brackets belongs to a vector or to a call, and separates no values.
std::vector<std::string> swept_values(std::string_view list) {
  std::vector<std::string> values(1);
  int depth = 0;
  for (const char letter : list) {
    if (letter == '[' || letter == '(' || letter == '{') depth++;
    if (letter == ']' || letter == ')' || letter == '}') depth--;
    if (letter == ',' && depth == 0) {
      values.emplace_back();
    } else {
      values.back() += letter;
    }
  }
  for (std::string& value : values) value = std::string(yaml::trimmed(value));
  return values;
}

std::vector<Variant> swept(const std::vector<Variant>& variants, const std::string& option) {
  const auto require = [&](bool condition, std::string_view cause) {
    if (!condition) throw InputError(fmt::format("--sweep {}: {}", yaml::excerpt(option), cause));
  };
  const Setting sweep = split_setting(option);
  const std::vector<std::string> values = swept_values(sweep.value);
  require(!sweep.name.empty() && std::ranges::none_of(values, &std::string::empty),
          "expected NAME=A,B,C, as in width=60,80,100");
  require(std::ranges::count(variants.front().settings, sweep.name, &Setting::name) == 0,
          "another --sweep or --param sets that parameter too");
  require(variants.size() * values.size() <= limits::kVariants,
          fmt::format("past the limit of {} variants", limits::kVariants));

  std::vector<Variant> combinations;
  for (const Variant& variant : variants) {
    for (const std::string& value : values) {
      Variant& next = combinations.emplace_back(variant);
      next.settings.push_back({sweep.name, value, true});
      next.overrides.push_back(yaml::parameter_override("--sweep", sweep.name, value));
    }
  }
  return combinations;
}

}  // namespace

Option sweep_option() {
  return {"--sweep", "NAME=A,B,C",
          "Make one output for each value of a parameter, or for each combination if repeated; {NAME} in the output's "
          "name stands for the value"};
}

std::vector<Variant> read_variants(const Arguments& arguments) {
  std::vector<Variant> variants{{read_overrides(arguments), read_settings(arguments)}};
  for (const std::string& option : arguments.all("--sweep")) variants = swept(variants, option);
  if (variants.size() > 1 && std::ranges::count(arguments.operands, "-") > 0) {
    throw InputError("--sweep needs a scene file, not standard input");
  }
  for (size_t i = 0; i < variants.size(); i++) {
    variants[i].index = static_cast<int>(i);
    variants[i].count = static_cast<int>(variants.size());
  }
  return variants;
}

}  // namespace isomarch
