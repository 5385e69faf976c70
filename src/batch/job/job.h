// One scene's part in a run: loaded, planned, and then rendered into its files.
#pragma once

#include <filesystem>
#include <functional>
#include <stop_token>

#include "batch/job/plan.h"
#include "batch/job/statistics.h"
#include "batch/system/file_watch.h"

namespace isomarch {

struct Job {
  Shot shot;
  Plan plan;
  World first_world;  // of the plan's first frame
};

// Told what share of the work is done, from 0 to 1, on any thread.
using ProgressCallback = std::function<void(double share)>;

// Finds what can be found without rendering: a bad scene, an output that cannot be written or that is also an input.
// The scene's files are added to the watch even then.
Job load_job(const std::filesystem::path& scene_file, const Request& request, FileWatch& watch, Statistics& statistics);

// A shard of a sequence takes every Nth frame, and a shard of one picture a band. Neither a video nor that picture is
// written by a shard: a later run with `resume` finds their work, and puts it together.
void run_job(Job job, const Request& request, Statistics& statistics, const ProgressCallback& on_progress,
             const std::stop_token& stop);

}  // namespace isomarch
