#include "cli/options/tolerance_options.h"

#include <algorithm>

namespace isomarch {
namespace {

std::string option_name(const Measure& measure) {
  std::string name = "--" + std::string(measure.name);
  std::ranges::replace(name, '_', '-');
  return name;
}

}  // namespace

std::vector<Option> tolerance_options() {
  std::vector<Option> options;
  for (const Measure& measure : kMeasures) {
    const std::string_view without_full_stop = measure.limit_help.substr(0, measure.limit_help.size() - 1);
    options.push_back({option_name(measure), "LIMIT", std::string(without_full_stop)});
  }
  return options;
}

Tolerance read_tolerance(const Arguments& arguments) {
  Tolerance tolerance;
  for (const Measure& measure : kMeasures) {
    const std::optional<double> limit = arguments.number(option_name(measure));
    if (!limit) continue;
    if (*limit < 0) arguments.refuse(option_name(measure), "a limit is 0 or more");
    tolerance.push_back({measure, *limit});
  }
  return tolerance;
}

}  // namespace isomarch
