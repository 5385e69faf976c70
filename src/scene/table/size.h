// The limits on a scene's size, with its names, aliases and loops expanded.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace isomarch::table {

struct Size {
  int64_t values = 0, nodes = 0;

  Size operator+(const Size& other) const { return {values + other.values, nodes + other.nodes}; }
  // A count that is far past every limit is cut down, so that the product cannot overflow.
  Size times(double count) const;
  // The cause for a message, if this is past a limit.
  std::optional<std::string> excess() const;
};

}  // namespace isomarch::table
