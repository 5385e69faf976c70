// Runs a suite once on every instruction set that the machine has.
//
//   ISOMARCH_SUITE_ON_EACH_ISA(Normals);
//   TEST_P(Normals, PointOutward) { ... GetParam() ... }
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "math/isa.h"

namespace isomarch {

// Whether a costly test takes all of its cases. It takes a few with narrower vectors, and under the sanitizers, which
// `tools/test --sanitize` gives their options.
inline bool is_thorough(Isa isa) { return isa == best_isa() && std::getenv("ASAN_OPTIONS") == nullptr; }

}  // namespace isomarch

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a class.
#define ISOMARCH_SUITE_ON_EACH_ISA(Suite)                                             \
  class Suite : public testing::TestWithParam<isomarch::Isa> {};                      \
  INSTANTIATE_TEST_SUITE_P(Isa, Suite, testing::ValuesIn(isomarch::supported_isas()), \
                           [](const auto& test) { return std::string(isomarch::isa_name(test.param)); })
// NOLINTEND(bugprone-macro-parentheses)
