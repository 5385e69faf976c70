// Looking up a FieldTexture.
#pragma once

#include "math/packet.lanes.h"
#include "texture/field/field_texture.h"

ISOMARCH_LANES_BEGIN

// Returns the texture's value at `point`. `width` is the width of an isotropic filter, in the units of `point`, and may
// be 0. Detail fades smoothly to its mean as the width reaches its size, and then costs nothing. Inactive lanes may
// hold anything.
Float sample_field(const FieldTexture& field, const Vec3& point, Float width, Mask active = every_lane());

// The same for some lanes of a packet, at a cost that follows their number however they are scattered.
void sample_field(const FieldTexture& field, const Points& points, const Floats& widths, LaneSet lanes, Floats& values);

ISOMARCH_LANES_END
