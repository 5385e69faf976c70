// What a thread brings to the stage: its scratch memory and its counts.
#pragma once

#include <optional>

#include "field/prune.lanes.h"
#include "render/stage.h"

ISOMARCH_LANES_BEGIN

// For the rays that see one tape.
struct Workspace {
  Workspace(const Stage& stage, const Tape& tape) : stage(stage), pruner(tape, stage.options.prune) {}
  explicit Workspace(const Stage& stage) : Workspace(stage, stage.tape) {}

  const Stage& stage;
  Pruner pruner;
  RayCounts counts;
};

// One for each of the stage's tapes.
struct Workspaces {
  explicit Workspaces(const Stage& stage) : stage(stage), whole(stage) {
    if (stage.subsets.casters) casters.emplace(stage, *stage.subsets.casters);
    if (stage.subsets.glass) glass.emplace(stage, *stage.subsets.glass);
    if (stage.subsets.opaque) opaque.emplace(stage, *stage.subsets.opaque);
  }

  RayCounts counts() const {
    RayCounts sum = whole.counts;
    for (const auto* subset : {&casters, &glass, &opaque}) {
      if (subset->has_value()) sum += (*subset)->counts;
    }
    return sum;
  }

  const Stage& stage;
  Workspace whole;
  std::optional<Workspace> casters, glass, opaque;
};

ISOMARCH_LANES_END
