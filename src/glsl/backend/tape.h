// Code with a home for each value, ready to be interpreted or turned into machine code.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "glsl/backend/builder.h"
#include "glsl/backend/packet.h"

namespace isomarch::glsl {

struct Home {
  enum class Kind : uint8_t { constant, memory, cpu_register };
  Kind kind = Kind::constant;
  uint32_t index = 0;
  bool operator==(const Home&) const = default;
};

// Variables have become copies and selections, and of guards and loops only Op::guard and Op::repeat are left, whose
// immediate is the step to jump to. The result may share its home with an operand.
struct Step {
  Op op = Op::copy;
  uint32_t immediate = 0;
  Home result;
  std::array<Home, 4> operands;
  uint32_t loop = 0;  // of Op::repeat: an index into the tape's loops
};

// A run may do this many steps in loops, which takes well under a second. After that it has met an endless loop.
inline constexpr int64_t kLoopFuel = 40'000'000;

struct Loop {
  int32_t cost = 0;  // the fuel that each pass burns
  // The loop gives up when the fuel falls below this. An inner loop holds out longer, so that it is not blamed for
  // an endless one around it.
  int32_t least_fuel = 0;
  std::string endless_message;
};

struct Tape {
  struct alignas(64) Constant {
    std::array<uint32_t, Fetch::kMostLanes> lanes;
  };
  std::vector<Step> steps;
  std::vector<Constant> constants;
  std::vector<uint32_t> tables;
  std::vector<Loop> loops;
  uint32_t memory_slots = 0;
};

// Linear scan (Poletto and Sarkar 1999). Homes are reused as soon as they are free, so few are in use.
Tape make_tape(const Code& code, uint32_t cpu_registers);

}  // namespace isomarch::glsl
