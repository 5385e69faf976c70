// Parallel loops whose results do not depend on the number of threads: the work is cut into chunks of a fixed size,
// and what they find is joined in their order.
#pragma once

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

namespace isomarch::meshing {

// Takes the share of some work that is done, from 0 to 1. Any thread may call it, and it may throw to end the work.
using Report = std::function<void(double share)>;

// A report for a stage that takes the work from one share to another.
inline Report stage_of(const Report& report, double from, double to) {
  return [&report, from, to](double share) { report(from + (to - from) * share); };
}

// For loops that do a few operations on each item.
inline constexpr size_t kLightChunk = 1 << 14;

// Calls work(first, end) for each chunk of the items 0 to count - 1.
inline void for_each_chunk(size_t count, size_t chunk, const std::function<void(size_t, size_t)>& work) {
  tbb::parallel_for(size_t{0}, (count + chunk - 1) / chunk,
                    [&](size_t i) { work(i * chunk, std::min(count, (i + 1) * chunk)); });
}

// Calls work(first, end, found) for each chunk, and returns all that the calls have added to `found`.
template <typename Found, typename Work>
std::vector<Found> collect_from_chunks(size_t count, size_t chunk, const Work& work) {
  std::vector<std::vector<Found>> lists((count + chunk - 1) / chunk);
  for_each_chunk(count, chunk, [&](size_t first, size_t end) { work(first, end, lists[first / chunk]); });
  std::vector<Found> all;
  for (const std::vector<Found>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

// The numbers below `count` that pass the test, in order.
template <typename Test>
std::vector<uint32_t> indices_where(size_t count, const Test& test) {
  return collect_from_chunks<uint32_t>(count, kLightChunk, [&](size_t first, size_t end, std::vector<uint32_t>& found) {
    for (auto i = static_cast<uint32_t>(first); i < end; i++) {
      if (test(i)) found.push_back(i);
    }
  });
}

}  // namespace isomarch::meshing
