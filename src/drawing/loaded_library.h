// A shared library that is loaded only when it is first needed, so that a scene without text does not wait for it.
#pragma once

#include <dlfcn.h>
#include <fmt/core.h>

#include "io/error.h"

namespace isomarch {

// It is never unloaded.
class LoadedLibrary {
 public:
  LoadedLibrary(const char* file, const char* package) : handle_(dlopen(file, RTLD_NOW)), file_(file) {
    if (handle_ == nullptr)
      throw InputError(fmt::format("text needs {}, which cannot be loaded. Install {}", file, package));
  }

  template <class Pointer>
  Pointer find(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) throw InputError(fmt::format("{} is too old: it has no function {}", file_, name));
    return reinterpret_cast<Pointer>(address);
  }

 private:
  void* handle_;
  const char* file_;
};

// In a class that derives from LoadedLibrary: a member with the name and the type that the library's header gives.
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name.
#define ISOMARCH_LOADED(function) decltype(&::function) function = find<decltype(&::function)>(#function)

}  // namespace isomarch
