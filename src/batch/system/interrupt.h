// Cancels long work on request. It does so by an exception, so that destructors clean up on the way out.
#pragma once

#include <stop_token>

namespace isomarch {

// Not a std::exception, so that code which reports a failed job and goes on to the next does not catch it.
struct Interrupted {};

inline void throw_if_stopped(const std::stop_token& stop) {
  if (stop.stop_requested()) throw Interrupted();
}

}  // namespace isomarch
