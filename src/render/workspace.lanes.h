// What a thread brings to the stage: its scratch memory and its counts.
#pragma once

#include "field/prune.lanes.h"
#include "render/stage.h"

ISOMARCH_LANES_BEGIN

struct Workspace {
  explicit Workspace(const Stage& stage) : stage(stage), pruner(stage.tape, stage.options.prune) {}

  const Stage& stage;
  Pruner pruner;
  RayCounts counts;
};

ISOMARCH_LANES_END
