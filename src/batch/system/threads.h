// Finds how many CPUs a run may use, and runs work on a given number of threads.
#pragma once

#include <filesystem>
#include <functional>

namespace isomarch {

inline constexpr int kMostThreads = 1024;

// The CPUs that this process was given: the least that its affinity mask, its container and Slurm allow.
int available_cpus();

// Returns the CPU quota of the cgroup mounted at `folder`, rounded up to whole CPUs, or kMostThreads if it has none.
int cpu_quota(const std::filesystem::path& folder);

// Calls `work`, within which TBB uses this many threads, even if that is more than there are CPUs.
void run_on_threads(int threads, const std::function<void()>& work);

}  // namespace isomarch
