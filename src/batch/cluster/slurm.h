// A Slurm job array, driven through sbatch, squeue and scancel.
//
// Each task leaves its exit status in a file, because Slurm forgets a job soon after its end unless it has an
// accounting database. So the nodes must share the array's folder, as they must share the output's.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "batch/system/process.h"

namespace isomarch {

// The largest array that is submitted. Slurm's default MaxArraySize allows one task more.
inline constexpr int kMostSlurmTasks = 1000;

// Quotes the text so that a shell reads it as one literal word.
std::string shell_word(std::string_view text);

// The destructor cancels the array if it is still running, and removes its folder unless that holds a failed task's
// log.
class SlurmArray {
 public:
  // The array's folder will be beside `output`. Throws OutputError when Slurm's programs are missing.
  SlurmArray(const std::filesystem::path& output, int tasks);
  ~SlurmArray();
  SlurmArray(const SlurmArray&) = delete;
  SlurmArray& operator=(const SlurmArray&) = delete;

  // Each task runs the command in the current folder, with `--shard=I/N` and `--stats=FILE` put in after its second
  // word. `sbatch_options` come last, so they win. Returns the job's number. Throws OutputError.
  const std::string& submit(const std::vector<std::string>& command, const std::vector<std::string>& sbatch_options);

  // Returns when all tasks have succeeded, and calls `on_look` now and then until then.
  // Throws OutputError, with the end of the log, when one has failed and the others have ended.
  void wait(const std::function<void()>& on_look, const std::stop_token& stop);

  // Returns the JSON that a task wrote for --stats.
  std::string task_statistics(int task) const;

 private:
  std::filesystem::path task_file(int task, std::string_view extension) const;
  std::string script(const std::vector<std::string>& command) const;
  std::optional<int> exit_status(int task) const;
  // Returns the tasks that have not recorded a successful exit.
  std::vector<int> unfinished_tasks() const;
  // Runs squeue or scancel on the job's cluster. Environment variables whose names start with `filters` are withheld
  // from the program, because the user's filters in them could hide the job.
  ProcessResult ask(std::vector<std::string> words, std::string_view filters) const;
  bool is_in_queue();
  [[noreturn]] void report_failed(const std::vector<int>& tasks);

  const std::string sbatch_, squeue_, scancel_;
  const int tasks_;
  std::filesystem::path folder_;
  std::string job_;
  std::string cluster_;  // empty for the default cluster
  int failed_queries_ = 0;
  bool is_running_ = false;
  bool keeps_folder_ = false;
};

}  // namespace isomarch
