// The fast back end, a JIT compiler that generates AVX2 or AVX-512 machine code and keeps values in registers.
//
// Distance functions are long dependency chains, in which each operation waits for the one before. To hide that
// latency, the code interleaves several SIMD vectors, each with its own share of the registers.
#pragma once

#include <memory>

#include "glsl/backend/tape.h"

namespace isomarch::glsl {

class MachineCode {
 public:
  // Null when the vectors are not those of AVX2 or AVX-512, or the system allows no new code to run.
  static std::unique_ptr<MachineCode> generate(const Code& code, int vector_length, int vectors);
  ~MachineCode();

  // Runs the vectors that start at the point `first`. Throws InputError for an endless loop.
  void run(Packet& packet, int first, const ChannelReader& channels) const;

 private:
  struct Function;
  MachineCode() = default;

  Tape tape_;
  std::unique_ptr<Function> function_;
};

}  // namespace isomarch::glsl
