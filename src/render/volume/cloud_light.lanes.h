// The light at points inside a cloud, as the `direct` integrator estimates it.
//
// How much of a lamp's light arrives depends on the cloud between the point and the lamp. `marched` measures that.
// The other two forms split the way in two. Over the first short stretch, which gives the fine detail, the density
// follows its derivative toward the lamp, after Inigo Quilez: `derivative` takes one more density sample for each
// light, and `gradient` three for all of them. The rest of the way, through every cloud, is estimated coarsely.
#pragma once

#include "render/scene/workspace.lanes.h"
#include "render/volume/cloud_density.lanes.h"

ISOMARCH_LANES_BEGIN

struct CloudPoints {
  const Points& position;
  const Points& ray_direction;  // the direction of the ray that came here
  const Floats& width;
  const Floats& step;  // between the samples on that ray
  const Density& density;
  LaneSet lanes;
};

// Whether the light in a cloud can have no narrow beams or shafts.
bool has_gentle_light(Workspace& work, const Cloud& cloud);

// The colour of the cloud there, were it opaque.
void light_cloud(Workspace& work, const Cloud& cloud, const CloudPoints& at, Points& color);

ISOMARCH_LANES_END
