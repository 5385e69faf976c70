#include "batch/system/threads.h"

#include <sched.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <thread>

namespace isomarch {
namespace {

int affinity_cpus() {
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) == 0) return CPU_COUNT(&mask);
  return static_cast<int>(std::thread::hardware_concurrency());
}

// Slurm sets an affinity mask only where a task plugin is configured, but always says what it has allotted.
int slurm_cpus() {
  const char* text = std::getenv("SLURM_CPUS_ON_NODE");
  const int count = text != nullptr ? std::atoi(text) : 0;
  return count > 0 ? count : kMostThreads;
}

}  // namespace

int cpu_quota(const std::filesystem::path& folder) {
  // Without a quota, version 2 of control groups says "max", and version 1 says -1.
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return kMostThreads;
  return static_cast<int>(std::min<double>(std::ceil(quota / period), kMostThreads));
}

int available_cpus() { return std::max(1, std::min({affinity_cpus(), slurm_cpus(), cpu_quota("/sys/fs/cgroup")})); }

void run_on_threads(int threads, const std::function<void()>& work) {
  // A task_arena alone gets no more threads than there are CPUs, so TBB's global limit is set too.
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads).execute(work);
}

}  // namespace isomarch
