// Writes a tape as one function of x86-64 machine code, for the System V calling convention.
#pragma once

#include <asmjit/core.h>

#include "glsl/backend/tape.h"

namespace isomarch::glsl {

struct X86Layout {
  int vector_length = 16;  // 16 for AVX-512, 8 for AVX2
  int vectors = 1;         // the number of vectors that are interleaved
  int registers() const { return 2 * vector_length; }
  int scratch_registers() const { return vector_length == 16 ? 2 : 3; }
  int registers_per_vector() const { return (registers() - scratch_registers()) / vectors; }
};

// Takes the address of its first point in a Packet. Returns the index of a loop that did not end, or -1.
using X86Function = int (*)(float* first_point, void* context);
using X86ChannelReader = void (*)(void* context, int channel, Fetch* fetch);

// The generated code holds the addresses of the tape's constants and tables, so the tape must outlive it.
void write_x86(const Tape& tape, const X86Layout& layout, X86ChannelReader reader, asmjit::CodeHolder& holder);

}  // namespace isomarch::glsl
