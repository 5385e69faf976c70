// libpng and libjpeg leave a failed call by longjmp, as an exception may not pass through C. This ends the jump.
#pragma once

#include <csetjmp>
#include <cstdio>

namespace isomarch {

class ErrorTrap {
 public:
  // False when the calls sprang the trap. They must own nothing that has a destructor.
  template <class Calls>
  [[nodiscard]] bool run(const Calls& calls) {
    if (setjmp(landing_) != 0) return false;
    calls();
    return true;
  }

  [[noreturn]] void spring(const char* message) {
    std::snprintf(message_, sizeof message_, "%s", message);
    std::longjmp(landing_, 1);
  }

  const char* message() const { return message_; }

 private:
  std::jmp_buf landing_{};
  char message_[256] = {};
};

}  // namespace isomarch
