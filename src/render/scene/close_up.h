// Recognising a close-up: a view whose pixels are so small, beside the shape that they show, that floats would blur it.
// See "Close-ups" in docs/architecture.md.
#pragma once

#include <optional>

#include "render/scene/compiled_scene.h"

namespace isomarch {

// For a close-up, returns the origin about which the scene should be compiled again with Precision::doubles. For any
// other view, returns nothing. `scene` must have been compiled with Precision::floats.
std::optional<dvec3> close_up_origin(const CompiledScene& scene, const CameraSettings& framed, Isa isa);

}  // namespace isomarch
