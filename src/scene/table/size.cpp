#include "scene/table/size.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/limits.h"

namespace isomarch::table {

Size Size::times(double count) const {
  const auto factor = static_cast<int64_t>(std::min(count, 2.0 * limits::kValues));
  return {values * factor, nodes * factor};
}

std::optional<std::string> Size::excess() const {
  if (nodes <= limits::kShapes && values <= limits::kValues) return std::nullopt;
  const bool of_nodes = nodes > limits::kShapes;
  return fmt::format("past the limit of {} {}, with names, aliases and loops expanded",
                     of_nodes ? limits::kShapes : limits::kValues, of_nodes ? "shapes" : "values");
}

}  // namespace isomarch::table
