#include "math/isa.h"

#include <fmt/core.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cctype>
#include <string>

#include "math/error.h"

namespace isomarch {
namespace {

struct BuiltIsa {
  Isa isa;
  std::string_view name;
  int64_t highway_target;
};

#define ISOMARCH_ROW(isa, target, ...) BuiltIsa{Isa::isa, #isa, target},
constexpr std::array kBuilt{ISOMARCH_EACH_ISA(ISOMARCH_ROW, )};

}  // namespace

std::vector<Isa> supported_isas() {
  static const int64_t targets = hwy::SupportedTargets() | HWY_SCALAR;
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
