// The portable back end: each step of a tape runs over the whole packet. It defines what each operation means.
#pragma once

#include "glsl/backend/packet.h"
#include "glsl/backend/tape.h"
#include "math/isa.h"

namespace isomarch {

// The tape must use no CPU registers, and `count` must be a whole number of vectors. Throws InputError for an endless
// loop.
ISOMARCH_KERNEL(void interpret_glsl(const glsl::Tape& tape, glsl::Packet& packet, int count,
                                    const glsl::ChannelReader& channels))

// One of the operations up to Op::copy, on the bits of constants.
ISOMARCH_KERNEL(uint32_t compute_glsl_constant(glsl::Op op, uint32_t a, uint32_t b, uint32_t c))

ISOMARCH_KERNEL(int glsl_vector_length())

}  // namespace isomarch
