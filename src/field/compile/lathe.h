// Moving the edges of a `revolve`'s profile that are no surface: those on its axis, and those at a cutter's open end.
#pragma once

#include "field/compile/shape.h"

namespace isomarch {

// If the shape is a `revolve`, moves such edges of its outlines and rectangles well past the axis. The solid stays as
// it is, and its field becomes the distance to its true surface.
void move_edges_off_axis(Shape& shape);

// Moves the level edges at the bottom and the top of a profile out by the overhang. See open_cuts.h.
void move_flat_ends(Shape& profile, const Overhang& overhang);

}  // namespace isomarch
