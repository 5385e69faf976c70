#include "batch/cluster/slurm.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <span>
#include <sstream>
#include <thread>

#include "batch/system/interrupt.h"
#include "batch/system/stopwatch.h"
#include "io/error.h"
#include "io/output_file.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::milliseconds kTick{50};
// How long a task's files may take to appear on a network file system after the task has left the queue.
constexpr double kSecondsForFilesToShow = 10;
// How many queries in a row may fail, as they do while Slurm's controller restarts.
constexpr int kMostFailedQueries = 20;
constexpr size_t kMostLogsShown = 3;

// Paces polling: often at first, and seldom in a long job, to spare the shared servers.
class Backoff {
 public:
  Backoff(double least_seconds, double most_seconds) : least_(least_seconds), most_(most_seconds) {}

  bool is_due() {
    const double now = clock_.seconds();
    if (now < last_ + std::clamp(now / 10, least_, most_)) return false;
    last_ = now;
    return true;
  }

 private:
  const double least_, most_;
  const Stopwatch clock_;
  double last_ = 0;
};

std::string contents_of(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

// Returns the file name pattern of the tasks' logs, to which Slurm adds its own messages, such as one about a time
// limit. In such a pattern a percent sign is written %%, and a backslash cannot be written at all.
std::string log_pattern(const fs::path& folder) {
  std::string pattern;
  for (const char character : folder.string()) {
    if (character == '\\') return "/dev/null";
    pattern.append(character == '%' ? 2 : 1, character);
  }
  return pattern + "/task-%a.log";
}

}  // namespace

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char character : text) {
    word += character == '\'' ? "'\\''" : std::string(1, character);
  }
  return word + "'";
}

SlurmArray::SlurmArray(const fs::path& output, int tasks)
    : sbatch_(find_program("sbatch", "--slurm")),
      squeue_(find_program("squeue", "--slurm")),
      scancel_(find_program("scancel", "--slurm")),
      tasks_(tasks),
      folder_(fs::absolute(output).parent_path() / fmt::format(".isomarch-slurm-{:08x}", std::random_device()())) {}

SlurmArray::~SlurmArray() {
  try {
    if (is_running_) ask({scancel_, job_}, "SCANCEL_");
    if (!keeps_folder_) fs::remove_all(folder_);
  } catch (...) {
    // A failure to clean up is ignored, so that it does not hide the failure that led here.
  }
}

fs::path SlurmArray::task_file(int task, std::string_view extension) const {
  return folder_ / fmt::format("task-{}.{}", task, extension);
}

std::string SlurmArray::script(const std::vector<std::string>& command) const {
  std::vector<std::string> words(command.size());
  std::transform(command.begin(), command.end(), words.begin(), shell_word);
  words.insert(words.begin() + 2,
               {fmt::format("--shard=\"$SLURM_ARRAY_TASK_ID\"/{}", tasks_), "--stats=\"$task.json\""});
  return fmt::format(
      "#!/bin/sh\n"
      "task={}/task-$SLURM_ARRAY_TASK_ID\n"
      "exec >>\"$task.log\" 2>&1\n"
      "rm -f \"$task.status\"\n"
      "cd {} && {}\n"
      "status=$?\n"
      "echo $status >\"$task.status\"\n"
      "exit $status\n",
      shell_word(folder_.string()), shell_word(fs::current_path().string()), fmt::join(words, " "));
}

const std::string& SlurmArray::submit(const std::vector<std::string>& command,
                                      const std::vector<std::string>& sbatch_options) {
  const fs::path script_file = folder_ / "task.sh";
  write_file(script_file, script(command));
  std::vector<std::string> words{sbatch_,
                                 "--parsable",
                                 "--job-name=isomarch",
                                 fmt::format("--array=0-{}", tasks_ - 1),
                                 "--output=" + log_pattern(folder_),
                                 "--open-mode=append"};
  words.insert(words.end(), sbatch_options.begin(), sbatch_options.end());
  words.push_back(script_file);

  // sbatch is never interrupted, because without the job number that it prints, the job could not be cancelled.
  const ProcessResult result = run_process(words);
  std::istringstream answer(result.output);  // "NUMBER" or "NUMBER;CLUSTER"
  job_ = result.output.substr(0, result.output.find_first_not_of("0123456789"));
  if (answer.ignore(std::ssize(job_)).get() == ';') answer >> cluster_;
  if (!result.succeeded || job_.empty()) {
    throw OutputError("sbatch did not take the job" + last_lines(result.output + result.errors));
  }
  is_running_ = true;
  return job_;
}

std::optional<int> SlurmArray::exit_status(int task) const {
  int status = 0;
  if (std::ifstream(task_file(task, "status")) >> status) return status;
  return std::nullopt;
}

std::vector<int> SlurmArray::unfinished_tasks() const {
  std::vector<int> tasks;
  for (int task = 0; task < tasks_; task++) {
    if (exit_status(task) != 0) tasks.push_back(task);
  }
  return tasks;
}

ProcessResult SlurmArray::ask(std::vector<std::string> words, std::string_view filters) const {
  if (!cluster_.empty()) words.insert(words.begin() + 1, "--clusters=" + cluster_);
  return run_process(std::move(words), {.hidden_variables = filters});
}

bool SlurmArray::is_in_queue() {
  const ProcessResult result = ask({squeue_, "--noheader", "--all", "--format=%i", "--jobs=" + job_}, "SQUEUE_");
  if (result.succeeded) {
    failed_queries_ = 0;
    return ("\n" + result.output).find("\n" + job_) != std::string::npos;  // A line may name the cluster.
  }
  if (result.errors.find("Invalid job id") != std::string::npos) return false;  // It ended, and is forgotten.
  if (++failed_queries_ < kMostFailedQueries) return true;
  throw OutputError(fmt::format("squeue cannot tell the state of job {}{}", job_, last_lines(result.errors)));
}

// A status other than 0 is not final while the job is in the queue: Slurm may requeue that task.
void SlurmArray::wait(const std::function<void()>& on_look, const std::stop_token& stop) {
  Backoff look(0.25, 5);
  Backoff query(1, 30);
  std::optional<Stopwatch> since_end;
  for (;; std::this_thread::sleep_for(kTick)) {
    throw_if_stopped(stop);
    if (!look.is_due()) continue;
    if (!since_end && query.is_due() && !is_in_queue()) since_end.emplace();
    const std::vector<int> tasks = unfinished_tasks();
    is_running_ = !tasks.empty() && !since_end;
    if (tasks.empty()) return;
    const bool all_have_said = std::all_of(tasks.begin(), tasks.end(), [&](int task) { return exit_status(task); });
    if (since_end && (all_have_said || since_end->seconds() > kSecondsForFilesToShow)) report_failed(tasks);
    on_look();
  }
}

void SlurmArray::report_failed(const std::vector<int>& tasks) {
  keeps_folder_ = true;
  std::string message = fmt::format("{} of the {} tasks of Slurm job {} failed; --resume keeps what was finished",
                                    tasks.size(), tasks_, job_);
  for (const int task : std::span(tasks).first(std::min(tasks.size(), kMostLogsShown))) {
    const std::optional<int> status = exit_status(task);
    const fs::path log = task_file(task, "log");
    message += fmt::format("\n  task {} {}; ", task,
                           status ? fmt::format("ended with status {}", *status) : "was killed, or never ran");
    message += fs::exists(log) ? fmt::format("its log is {}{}", log.string(), last_lines(contents_of(log)))
                               : fmt::format("it has no log in {}, which the nodes must share", folder_.string());
  }
  throw OutputError(message);
}

std::string SlurmArray::task_statistics(int task) const { return contents_of(task_file(task, "json")); }

}  // namespace isomarch
