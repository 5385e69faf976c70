// Register allocation. A tape is a shader's code with a "home" for each value: a constant, a memory slot or a CPU
// register. It is ready to be interpreted or turned into machine code. (The field layer has an unrelated tape.)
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

// One instruction of a tape. Variables have become copies and selects. The only control flow left is Op::guard and
// Op::repeat, whose immediate is the index of the step to jump to. The result may share its home with an operand.
struct Step {
  Op op = Op::copy;
  uint32_t immediate = 0;
  Home result;
  std::array<Home, 4> operands;
  uint32_t loop = 0;  // of Op::repeat: an index into the tape's loops
};

// Endless loops are detected with a budget of "fuel". A run may execute this many steps inside loops, which takes well
// under a second. If it needs more, the loop is reported as endless.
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

// Allocates by linear scan (Poletto and Sarkar 1999). A home is reused as soon as it is free, so few are needed.
Tape make_tape(const Code& code, uint32_t cpu_registers);

}  // namespace isomarch::glsl
