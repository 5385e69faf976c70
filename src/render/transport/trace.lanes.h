// Finds what rays hit: it marches them, and then finds the normal, the footprint and the material.
#pragma once

#include <functional>

#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// Needs only `at.rays`. A camera that stands inside glass gets that as its medium.
void trace_camera_rays(Workspaces& spaces, Interaction& at);

// Needs `at.rays` and `at.medium`, as spawn_rays gives them. Rays in different media are traced through different
// tapes, so the packet is resolved in groups: `on_group` is called for each, with `at.rays.lanes` narrowed to it.
// With `in_air`, that tape is all that rays outside glass can meet.
void trace_spawned_rays(Workspaces& spaces, Interaction& at, const std::function<void()>& on_group,
                        const Tape* in_air = nullptr);

ISOMARCH_LANES_END
