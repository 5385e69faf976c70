// --slurm: the same command, once for each share, as a job array.
#pragma once

#include "batch/job/plan.h"
#include "batch/job/statistics.h"
#include "cli/terminal/arguments.h"

namespace isomarch {

// Returns the sum of the tasks' statistics once every frame or band of the plans, one for each scene, is on disk.
// Throws OutputError otherwise.
Statistics render_shares_on_slurm(const Arguments& arguments, const std::vector<std::string>& scene_files,
                                  const std::vector<Plan>& plans, const std::stop_token& stop);

}  // namespace isomarch
