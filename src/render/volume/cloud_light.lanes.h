// The light at points inside a cloud, after Inigo Quilez's directional derivatives.
//
// How much of a lamp's light arrives depends on the cloud between the point and the lamp. `marched` measures that.
// The other two forms continue the density along a straight line from its derivative toward the lamp, and integrate
// the line: `derivative` takes one more density sample for each light, and `gradient` three for all of them.
#pragma once

#include "render/scene/workspace.lanes.h"
#include "render/volume/cloud_density.lanes.h"

ISOMARCH_LANES_BEGIN

struct CloudPoints {
  const Points& position;
  const Points& ray_direction;  // the direction of the ray that came here
  const Floats& width;
  const Density& density;
  LaneSet lanes;
};

// The colour of the cloud there, were it opaque.
void light_cloud(Workspace& work, const Cloud& cloud, const CloudPoints& at, Points& color);

ISOMARCH_LANES_END
