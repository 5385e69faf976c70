#include "math/isa.h"

#include <fmt/core.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cctype>
#include <string>

#include "io/error.h"

namespace isomarch {
namespace {

struct BuiltIsa {
  Isa isa;
  std::string_view name;
  int64_t highway_target;
};

#define ISOMARCH_ROW(isa, target, ...) BuiltIsa{Isa::isa, #isa, target},
constexpr std::array kBuilt{ISOMARCH_EACH_ISA(ISOMARCH_ROW, )};

// Returns the CPU's instruction sets as a mask of Highway's target bits. On x86 it uses the compiler's built-ins,
// because loading Highway's library runs a timer for 5 ms.
int64_t supported_targets() {
#if HWY_ARCH_X86
  const bool sse4 =
      __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("aes");
  const bool avx2 =
      sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return (avx512 ? HWY_AVX3 : 0) | (avx2 ? HWY_AVX2 : 0) | (sse4 ? HWY_SSE4 : 0) | HWY_SCALAR;
#else
  return hwy::SupportedTargets() | HWY_SCALAR;
#endif
}

}  // namespace

std::vector<Isa> supported_isas() {
  static const int64_t targets = supported_targets();
  std::vector<Isa> result;
  for (const BuiltIsa& built : kBuilt) {
    if ((built.highway_target & targets) != 0) result.push_back(built.isa);
  }
  return result;
}

Isa best_isa() {
  const std::vector<Isa> supported = supported_isas();
  if (supported.empty()) throw InputError("this build has no instruction set that this CPU can run");
  return supported.front();
}

std::string_view isa_name(Isa isa) { return kBuilt[static_cast<size_t>(isa)].name; }

Isa isa_named(std::string_view name) {
  std::string wanted;
  for (const unsigned char c : name) {
    if (c != '-' && c != '_') wanted += static_cast<char>(std::tolower(c));
  }
  if (wanted == "avx3") wanted = "avx512";  // Highway's name for it
  std::string choices;
  for (const Isa isa : supported_isas()) {
    if (isa_name(isa) == wanted) return isa;
    choices += fmt::format("{}{}", choices.empty() ? "" : ", ", isa_name(isa));
  }
  throw InputError(fmt::format("this machine has no instruction set '{}'; it has {}", name, choices));
}

}  // namespace isomarch
