// The options of `render` and `turntable`.
#pragma once

#include <vector>

#include "batch/plan.h"
#include "cli/command.h"

namespace isomarch {

std::vector<Option> request_options();
Request read_request(const Arguments& arguments);

}  // namespace isomarch
