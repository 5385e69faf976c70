// A profile for a lathe is usually drawn from the axis. Its edge there is no surface of the solid.
#pragma once

#include "field/compile/shape.h"

namespace isomarch {

// If the shape is a `revolve`, moves such edges of its polygons and rectangles well past the axis. The solid stays as
// it is, and its field becomes the distance to its true surface.
void move_edges_off_axis(Shape& shape);

}  // namespace isomarch
