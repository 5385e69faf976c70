// The version that CMakeLists.txt states.
#pragma once

#include <string_view>

namespace isomarch {

std::string_view program_version();

}  // namespace isomarch
