#include "cli/terminal/version.h"

namespace isomarch {

std::string_view program_version() { return ISOMARCH_VERSION; }

}  // namespace isomarch
