// Writes in the background while rendering goes on. At most one write is pending, so memory use does not grow.
#pragma once

#include <functional>
#include <future>

#include "batch/system/stopwatch.h"

namespace isomarch {

// The destructor waits for the pending write, so an interruption does not lose a frame that was already rendered.
class WriteQueue {
 public:
  // The time spent writing is added to `seconds`, by the thread that waits.
  WriteQueue(bool overlapped, double& seconds) : overlapped_(overlapped), seconds_(seconds) {}

  // Both add() and finish() first wait for the pending write, and rethrow any exception from it.
  void add(std::function<void()> write) {
    finish();
    in_hand_ = std::async(overlapped_ ? std::launch::async : std::launch::deferred, [write = std::move(write)] {
      const Stopwatch clock;
      write();
      return clock.seconds();
    });
    if (!overlapped_) finish();
  }
  void finish() {
    if (in_hand_.valid()) seconds_ += in_hand_.get();
  }

 private:
  const bool overlapped_;
  double& seconds_;
  std::future<double> in_hand_;
};

}  // namespace isomarch
