// A mesh's field is interpolated far from its surface. But an offset, a shell or a blend makes a new surface out there,
// whose normals need the exact field.
#pragma once

#include "field/compile/tape.h"

namespace isomarch {

// Sets MeshShape::exact_within throughout a subtree of instructions, whose sizes `size` points to. The nodes above it
// make a surface of its field at up to `level`, in the units of its frame.
void set_mesh_levels(Instruction* node, const int* size, double level = 0);

}  // namespace isomarch
