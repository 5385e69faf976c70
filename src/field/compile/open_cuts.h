// Making cutters longer where they stick out of what they cut, which changes the field but not the solid.
//
// A cut's field is max(a, -b). Near a cutter's end it gives the distance to that end, and not to the wall of the hole.
// Rays pass through such an opening all the same (see Ghosts), but a penumbra, a blend or an offset needs the distance
// to the wall. Moving the end away gives it. Where a blend or an offset would have made a sheet of the opening, the
// solid loses that sheet.
#pragma once

#include <vector>

#include "field/compile/shape.h"

namespace isomarch {

// Gives an `overhang` to each flat end of a cutter beyond which there is nothing to cut.
void open_cuts(std::vector<Shape>& objects);

// The shape with an overhang made part of its size and placement.
Shape lengthened(const Shape& shape, const Overhang& overhang);

}  // namespace isomarch
