// Lets one piece of writing go on while the next is rendered. Only one, so that memory stays flat.
#pragma once

#include <functional>
#include <future>

#include "batch/system/stopwatch.h"

namespace isomarch {

// Destruction waits for the work in hand, so a frame that was rendered is not lost to an interruption.
class WriteQueue {
 public:
  // The time spent writing is added to `seconds`, by the thread that waits.
  WriteQueue(bool overlapped, double& seconds) : overlapped_(overlapped), seconds_(seconds) {}

  // Each of these first waits for the work in hand, and throws what it threw.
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
