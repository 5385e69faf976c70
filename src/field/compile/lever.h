// How steep a twist makes its child; see Twist::lever.
#pragma once

#include "field/compile/tape.h"

namespace isomarch {

// Bounds the rate at which a subtree's field changes as a point turns about the frame's y axis, for each unit of its
// slope across that axis. For a solid of revolution about a parallel axis, that is the distance between the two axes.
// `node` is the subtree's root among instructions in prefix order, and `size` its place in the list of their sizes.
double lever_about_y(const Instruction* node, const int* size);

}  // namespace isomarch
