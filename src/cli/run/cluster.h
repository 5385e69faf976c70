// Implements --slurm, which runs the user's command as a Slurm job array with one task for each shard.
#pragma once

#include "batch/job/plan.h"
#include "batch/job/statistics.h"
#include "cli/terminal/arguments.h"

namespace isomarch {

// `plans` holds one plan for each variant of each scene. Once all their frames or bands are on disk, this returns the
// sum of the tasks' statistics. Throws OutputError if the tasks end without producing them.
Statistics render_shares_on_slurm(const Arguments& arguments, const std::vector<std::string>& scene_files,
                                  const std::vector<Plan>& plans, const std::stop_token& stop);

}  // namespace isomarch
