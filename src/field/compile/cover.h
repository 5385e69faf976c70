// A few boxes that together hold a solid. They tell an empty corner or a step from a whole block, as one box cannot.
#pragma once

#include <vector>

#include "field/compile/shape.h"

namespace isomarch {

using Cover = std::vector<Box>;

// Sizes are kept in single precision, so faces that were meant to meet may be this share of a size apart.
inline constexpr double kRounding = 1e-6;

// More cutters than this are not tried each against each.
inline constexpr size_t kMostCompared = 100;

// In the frame that the shape is placed in.
Cover cover_of(const Shape& shape);

// Whether the node only sets its children out: it is a hard CSG operation, a `mirror`, a `repeat`, a `ring` or an
// `elongate`.
bool only_arranges(const Shape& node);

// Where such a node puts what lies in these boxes of its children's frame.
Cover arranged(const Shape& node, const Cover& inner);

// Whether the box lies in the shape's solid. It is known only of a `box` or a `cylinder`, and of any other is false.
bool lies_within(const Box& box, const Shape& shape);

// Whether the box is known to lie where a `subtract` or a `shell` has made the shape hollow.
bool lies_in_hollow(const Box& box, const Shape& shape);

// Boxes that only touch do not meet, even where the rounding of their sizes has made them overlap.
bool covers_meet(const Cover& a, const Cover& b);

}  // namespace isomarch
