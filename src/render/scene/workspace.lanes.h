// What a thread brings to the stage: its scratch memory and its counts.
#pragma once

#include <optional>

#include "field/evaluate/prune.lanes.h"
#include "render/scene/view.h"

ISOMARCH_LANES_BEGIN

// For the rays that see one tape.
struct Workspace {
  Workspace(const View& view, const Tape& tape) : view(view), pruner(tape, view.options.prune) {}
  explicit Workspace(const View& view) : Workspace(view, view.tape) {}

  const View& view;
  Pruner pruner;
  RayCounts counts;
};

// One for each of the stage's tapes.
struct Workspaces {
  explicit Workspaces(const View& view) : view(view), whole(view) {
    if (view.subsets.casters) casters.emplace(view, *view.subsets.casters);
    if (view.subsets.glass) glass.emplace(view, *view.subsets.glass);
    if (view.subsets.opaque) opaque.emplace(view, *view.subsets.opaque);
  }

  RayCounts counts() const {
    RayCounts sum = whole.counts;
    for (const auto* subset : {&casters, &glass, &opaque}) {
      if (subset->has_value()) sum += (*subset)->counts;
    }
    return sum;
  }

  const View& view;
  Workspace whole;
  std::optional<Workspace> casters, glass, opaque;
};

ISOMARCH_LANES_END
