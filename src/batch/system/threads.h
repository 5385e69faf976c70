// How many threads a run gets.
#pragma once

#include <filesystem>
#include <functional>

namespace isomarch {

inline constexpr int kMostThreads = 1024;

// The CPUs that this process was given: the least that its affinity mask, its container and Slurm allow.
int available_cpus();

// The CPUs' worth of time that the control group mounted at `folder` allows, rounded up; kMostThreads without a quota.
int cpu_quota(const std::filesystem::path& folder);

// Calls `work`, within which TBB uses this many threads, even if that is more than there are CPUs.
void run_on_threads(int threads, const std::function<void()>& work);

}  // namespace isomarch
