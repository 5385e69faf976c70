// What one thread keeps from one packet of rays in clouds to the next.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <span>

#include "render/scene/cloud_bricks.h"
#include "render/scene/workspace.lanes.h"

ISOMARCH_LANES_BEGIN

struct CloudScratch {
  explicit CloudScratch(const View& view) : solids(view, *view.scene.subsets.occluders.opaque) {
    const std::span<const TapeEntry> parts = solids.pruner.tape().entries();
    for (size_t i = 0; i < parts.size(); i += parts[i].size) {
      solids_top = std::max(solids_top, parts[i].instruction->bounds.box.high.y);
    }
  }

  Workspace solids;                // those that cast shadows into clouds
  double solids_top = -kInfinity;  // the height that none of them passes
  std::map<const Cloud*, Pruner> pruners;

  // The bricks that were used last, by the hashes of their keys. They spare the thread the store's lock.
  struct Recent {
    CloudBrickKey key;
    std::shared_ptr<const CloudBrick> brick;
  };
  std::array<Recent, 1024> recent{};
};

inline CloudScratch& cloud_scratch_of(Workspace& work) {
  if (!work.cloud_scratch) work.cloud_scratch = std::make_shared<CloudScratch>(work.view);
  return *work.cloud_scratch;
}

ISOMARCH_LANES_END
