// Wall-clock time since a moment.
#pragma once

#include <chrono>
#include <utility>

namespace isomarch {

class Stopwatch {
 public:
  double seconds() const { return Seconds(Clock::now() - start_).count(); }

  // Returns the seconds so far, and restarts the stopwatch.
  double lap() { return std::exchange(*this, Stopwatch()).seconds(); }

 private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  Clock::time_point start_ = Clock::now();
};

}  // namespace isomarch
