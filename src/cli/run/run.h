// Carries out a `render` or `turntable` command, and reports its progress to the user.
#pragma once

#include "batch/job/plan.h"
#include "cli/terminal/command.h"

namespace isomarch {

// A scene or a variant that fails is reported, and does not stop the others. Returns the worst of the scenes' exit
// statuses.
ExitStatus run_request(const Request& request, const Arguments& arguments, const std::stop_token& stop);

}  // namespace isomarch
