// What one thread needs to trace rays through a view: its own pruners and its own counts.
#pragma once

#include <optional>

#include "field/evaluate/prune.lanes.h"
#include "render/scene/ray_counts.h"
#include "render/scene/view.h"

ISOMARCH_LANES_BEGIN

// For the rays that see one tape.
struct Workspace {
  Workspace(const View& view, const Tape& tape) : view(view), scene(view.scene), pruner(tape, view.options.prune) {}
  explicit Workspace(const View& view) : Workspace(view, view.scene.tape) {}

  const View& view;
  const CompiledScene& scene;
  Pruner pruner;
  RayCounts counts;
};

// One for each of the scene's tapes.
struct Workspaces {
  explicit Workspaces(const View& view) : view(view), scene(view.scene), whole(view) {
    if (view.scene.subsets.casters) casters.emplace(view, *view.scene.subsets.casters);
    if (view.scene.subsets.glass) glass.emplace(view, *view.scene.subsets.glass);
    if (view.scene.subsets.opaque) opaque.emplace(view, *view.scene.subsets.opaque);
  }

  RayCounts counts() const {
    RayCounts sum = whole.counts;
    for (const auto* subset : {&casters, &glass, &opaque}) {
      if (subset->has_value()) sum += (*subset)->counts;
    }
    return sum;
  }

  const View& view;
  const CompiledScene& scene;
  Workspace whole;
  std::optional<Workspace> casters, glass, opaque;
};

ISOMARCH_LANES_END
