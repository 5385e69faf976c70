// A shader's function, compiled for one moment: with its uniforms folded in, it depends on the point alone.
#pragma once

#include <memory>
#include <string>

#include "glsl/backend/packet.h"
#include "math/isa.h"

namespace isomarch::glsl {

struct Code;

// Immutable, cheap to copy, and safe to run on many threads at once.
class Program {
 public:
  // Throws InputError, starting with `place`, when the code keeps too many values at once.
  Program(Code code, const std::string& place);

  // Runs the first `count` points, a whole number of the set's vectors. After the first run it allocates nothing.
  // Throws InputError for an endless loop.
  void run(Isa isa, Packet& packet, int count, const ChannelReader& channels = {}) const;
  // The same without machine code, which is how it runs where there is none.
  void interpret(Isa isa, Packet& packet, int count, const ChannelReader& channels = {}) const;

  // The number of operations on scalars, with each loop that is not unrolled counted once.
  size_t size() const;

 private:
  struct Forms;
  std::shared_ptr<Forms> forms_;
};

}  // namespace isomarch::glsl
