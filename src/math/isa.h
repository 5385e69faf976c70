// The choice of a vector instruction set at run time.
//
// Every *.lanes.cpp file is compiled once for each set, into a namespace of that set's name. Plain code reaches
// such a function by declaring it with ISOMARCH_KERNEL and calling it through ISOMARCH_DISPATCH:
//
//   ISOMARCH_KERNEL(void square(const float* in, float* out))
//   ISOMARCH_DISPATCH(isa, square)(in, out);
#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include "built_isas.h"

namespace isomarch {

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and declarations.
#define ISOMARCH_ENUMERATOR(isa, target, ...) isa,
#define ISOMARCH_DECLARATION(isa, target, ...) \
  namespace isa {                              \
  __VA_ARGS__;                                 \
  }
#define ISOMARCH_ADDRESS(isa, target, name) &::isomarch::isa::name,
// NOLINTEND(bugprone-macro-parentheses)

#define ISOMARCH_KERNEL(...) ISOMARCH_EACH_ISA(ISOMARCH_DECLARATION, __VA_ARGS__)
#define ISOMARCH_DISPATCH(isa, name) (std::array{ISOMARCH_EACH_ISA(ISOMARCH_ADDRESS, name)}[static_cast<size_t>(isa)])

// The sets in this build, best first.
enum class Isa { ISOMARCH_EACH_ISA(ISOMARCH_ENUMERATOR, ) };

// The sets that this machine can run, best first.
std::vector<Isa> supported_isas();
Isa best_isa();
std::string_view isa_name(Isa isa);

// Throws InputError when the name is unknown or this machine lacks that set.
Isa isa_named(std::string_view name);

// How many rays or points travel together. A multiple of every set's vector length.
inline constexpr int kPacketSize = 64;

}  // namespace isomarch
