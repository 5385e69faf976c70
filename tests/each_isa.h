// Runs a suite once on every instruction set that the machine has.
//
//   ISOMARCH_SUITE_ON_EACH_ISA(Normals);
//   TEST_P(Normals, PointOutward) { ... GetParam() ... }
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "math/isa.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a class.
#define ISOMARCH_SUITE_ON_EACH_ISA(Suite)                                             \
  class Suite : public testing::TestWithParam<isomarch::Isa> {};                      \
  INSTANTIATE_TEST_SUITE_P(Isa, Suite, testing::ValuesIn(isomarch::supported_isas()), \
                           [](const auto& test) { return std::string(isomarch::isa_name(test.param)); })
// NOLINTEND(bugprone-macro-parentheses)
