// The named colours of CSS (CSS Color Module Level 4).
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace isomarch::table {

// Returns the sRGB bytes as 0xrrggbb. The name may be in any letter case.
std::optional<uint32_t> named_color(std::string_view name);
std::vector<std::string_view> color_names();

}  // namespace isomarch::table
