// Catches the errors of libpng and libjpeg. Their error handlers must not return, and an exception may not pass
// through C code. So a handler calls spring(), which jumps back to run() with longjmp.
#pragma once

#include <csetjmp>
#include <cstdio>

namespace isomarch {

class ErrorTrap {
 public:
  // Returns false if spring() was called. longjmp skips destructors, so `calls` must own nothing that has one.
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
