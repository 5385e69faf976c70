#include "image/compare/tolerance.h"

#include <fmt/format.h>

#include <algorithm>

namespace isomarch {
namespace {

Limit limit_on(double Comparison::*measure, double value) {
  return {*std::ranges::find(kMeasures, measure, &Measure::value), value};
}

Tolerance default_tolerance() { return {limit_on(&Comparison::flip, 0.004), limit_on(&Comparison::flip_patch, 0.04)}; }

}  // namespace

std::string broken_limits(const Comparison& comparison, const Tolerance& tolerance) {
  std::vector<std::string> broken;
  for (const auto& [measure, limit] : tolerance.empty() ? default_tolerance() : tolerance) {
    const double value = comparison.*measure.value;
    if (measure.higher_is_better ? value >= limit : value <= limit) continue;
    broken.push_back(
        fmt::format("{} {:.4g} is {} {}", measure.name, value, measure.higher_is_better ? "below" : "above", limit));
  }
  return fmt::format("{}", fmt::join(broken, "; "));
}

}  // namespace isomarch
