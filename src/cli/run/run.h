// Carries out what `render` or `turntable` was asked, and tells the user how it goes.
#pragma once

#include "batch/job/plan.h"
#include "cli/terminal/command.h"

namespace isomarch {

// A scene that fails is reported, and does not stop the others. The status is that of the worst.
ExitStatus run_request(const Request& request, const Arguments& arguments, const std::stop_token& stop);

}  // namespace isomarch
