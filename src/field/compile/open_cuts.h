// Making cutters longer where they stick out of what they cut, which changes the field but not the solid.
//
// A cut's field is max(a, -b). Where the cutter ends at a face of the solid, that is 0 across the whole opening, and
// would be drawn as a lid. Where it ends a little beyond, the field dips there, and would cast the shadow of one.
// Only where a blend or an offset would have given such a lid a thickness does the solid change, by losing it.
#pragma once

#include <vector>

#include "field/compile/shape.h"

namespace isomarch {

// Gives an `overhang` to each flat end of a cutter beyond which there is nothing to cut.
void open_cuts(std::vector<Shape>& objects);

// The shape with an overhang made part of its size and placement.
Shape lengthened(const Shape& shape, const Overhang& overhang);

}  // namespace isomarch
