#include "cli/run/run.h"

#include <fmt/core.h>

#include <algorithm>

#include "batch/job/job.h"
#include "batch/system/interrupt.h"
#include "batch/system/stopwatch.h"
#include "batch/system/threads.h"
#include "cli/run/cluster.h"
#include "cli/run/statistics_file.h"
#include "cli/terminal/console.h"
#include "cli/terminal/progress.h"

namespace isomarch {
namespace {

constexpr double kTolerableShareOutOfSteps = 0.001;

void warn_of_rays_out_of_steps(const std::string& scene_file, const RayCounts& counts) {
  const double share = static_cast<double>(counts.out_of_steps) / static_cast<double>(std::max(counts.rays, {1}));
  if (share > kTolerableShareOutOfSteps) {
    print_warning(fmt::format("{}: {:.2f}% of rays ran out of steps and count as hits; raise march.max_steps",
                              scene_file, 100 * share));
  }
}

void warn_of_rounding(const std::string& scene_file, const Statistics& statistics) {
  if (statistics.frames_blurred == 0) return;
  print_warning(fmt::format(
      "{}: precision ran out in {}: a pixel is under a millionth of the camera's distance, or of the size of a "
      "GLSL shape, terrain or displaced shape in view, so rounding blurs the surface; widen the view",
      scene_file, counted(statistics.frames_blurred, "frame")));
}

std::string what_was_made(const Plan& plan, int64_t frames) {
  const std::string size = fmt::format("{}x{}", plan.area.width, plan.area.height);
  if (!plan.is_sequence) return fmt::format("{}: {}", plan.output().string(), size);
  return fmt::format("{}: {} of {}", plan.name.text(), counted(frames, "frame"), size);
}

std::string summary(const Plan& plan, const Request& request, const Statistics& statistics, double seconds) {
  std::string text =
      fmt::format("{} in {} ({}, {})", what_was_made(plan, statistics.frames_rendered + statistics.frames_kept),
                  duration_text(seconds), isa_name(request.render.isa), counted(request.threads, "thread"));
  if (statistics.frames_kept > 0) text += fmt::format("; {} kept", counted(statistics.frames_kept, "frame"));
  if (statistics.tiles_kept > 0) text += fmt::format("; {} kept", counted(statistics.tiles_kept, "tile"));
  if (request.shard.count > 1 && (plan.video || !plan.is_sequence)) {
    text += "; this is one share: after the last, run with --resume and no --shard to write the file";
  }
  return text;
}

// One pass over the scenes.
class Round {
 public:
  Round(const Arguments& arguments, FileWatch& watch, std::stop_token stop)
      : arguments_(arguments), quiet_(arguments.has("--quiet")), watch_(watch), stop_(std::move(stop)) {}

  ExitStatus run(const Request& request) {
    if (arguments_.has("--slurm")) {
      render_on_cluster(request);
    } else {
      for_each_scene(arguments_.operands, [&](const std::string& file) { render_here(file, request); });
    }
    if (const auto file = arguments_.text("--stats"); file && any_succeeded_) write_statistics(*file, total_, request);
    return status_;
  }

 private:
  void for_each_scene(const std::vector<std::string>& files, const std::function<void(const std::string&)>& work) {
    for (const std::string& file : files) {
      throw_if_stopped(stop_);
      try {
        work(file);
      } catch (const std::exception& failure) {
        status_ = std::max(status_, report_failure(failure, file));
      }
    }
  }

  Job load(const std::string& file, const Request& request, Statistics& statistics) {
    Job job = load_job(file, request, watch_, statistics);
    if (const auto stats_file = arguments_.text("--stats")) check_statistics_file(*stats_file, job);
    return job;
  }

  Plan make(const std::string& file, const Request& request, Statistics& statistics) {
    Job job = load(file, request, statistics);
    Plan plan = job.plan;
    Progress progress(plan.name.text(), quiet_);
    const auto show = [&](double share) { progress.show(share); };
    run_job(std::move(job), request, statistics, show, stop_);
    any_succeeded_ = true;
    return plan;
  }

  void render_here(const std::string& file, const Request& request) {
    const Stopwatch clock;
    Statistics statistics;
    const Plan plan = make(file, request, statistics);
    warn_of_rays_out_of_steps(file, statistics.counts);
    warn_of_rounding(file, statistics);
    if (!quiet_) print_note(summary(plan, request, statistics, clock.seconds()));
    total_ += statistics;
  }

  void render_on_cluster(const Request& request) {
    const Stopwatch clock;
    std::vector<std::string> files;
    std::vector<Plan> plans;
    for_each_scene(arguments_.operands, [&](const std::string& file) {
      plans.push_back(load(file, request, total_).plan);
      files.push_back(file);
    });
    if (plans.empty()) return;
    const Statistics tasks = render_shares_on_slurm(arguments_, files, plans, stop_);
    warn_of_rays_out_of_steps("on the cluster", tasks.counts);

    // The tasks have rendered everything, so this pass only assembles their bands into pictures, or frames into videos.
    Request assembly = request;
    assembly.resume = true;
    for_each_scene(files, [&](const std::string& file) {
      const Plan plan = make(file, assembly, total_);
      const std::string made = what_was_made(plan, plan.frames.count());
      if (!quiet_) print_note(fmt::format("{} in {} (Slurm)", made, duration_text(clock.seconds())));
    });
    total_.frames_kept = total_.tiles_kept = 0;
    total_ += tasks;
    warn_of_rounding("on the cluster", total_);
  }

  const Arguments& arguments_;
  const bool quiet_;
  FileWatch& watch_;
  const std::stop_token stop_;
  Statistics total_;
  bool any_succeeded_ = false;
  ExitStatus status_ = ExitStatus::done;
};

}  // namespace

ExitStatus run_request(const Request& request, const Arguments& arguments, const std::stop_token& stop) {
  check_distinct_outputs(arguments.operands, request);
  ExitStatus status = ExitStatus::done;
  const auto run_round = [&](FileWatch& watch, const std::stop_token& round_stop) {
    run_on_threads(request.threads, [&] { status = Round(arguments, watch, round_stop).run(request); });
  };
  if (arguments.has("--watch")) {
    repeat_on_change(
        [&](FileWatch& watch, const std::stop_token& round_stop) {
          run_round(watch, round_stop);
          if (!arguments.has("--quiet")) print_note("waiting for a change; Ctrl-C ends");
        },
        stop);
  }
  try {
    FileWatch watch;
    run_round(watch, stop);
  } catch (const Interrupted&) {
    print_note("isomarch: interrupted; the same command with --resume goes on from here");
    throw;
  }
  return status;
}

}  // namespace isomarch
