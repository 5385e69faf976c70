// The two ways in which a job can fail through no fault of the program. Each message is complete:
// it names the file, the place and the cause.
#pragma once

#include <stdexcept>

namespace isomarch {

// Bad usage, a bad scene or an unreadable input.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A result could not be written, or a cluster job failed.
struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace isomarch
