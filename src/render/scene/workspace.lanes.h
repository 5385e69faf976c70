// What one thread needs to trace rays through a view: its own pruners and its own counts.
#pragma once

#include <map>
#include <memory>

#include "field/evaluate/prune.lanes.h"
#include "render/scene/ray_counts.h"
#include "render/scene/view.h"

ISOMARCH_LANES_BEGIN

struct CloudScratch;

// For the rays that see one tape.
struct Workspace {
  Workspace(const View& view, const Tape& tape) : view(view), scene(view.scene), pruner(tape, view.options.prune) {}
  explicit Workspace(const View& view) : Workspace(view, view.scene.tape) {}

  const View& view;
  const CompiledScene& scene;
  Pruner pruner;
  RayCounts counts;
  // Under `samples: auto`, how many times as wide the pixel is as the footprints of its present samples. What is much
  // coarser than a pixel must not change with them, or the pixels that get more samples would stand out.
  float refinement = 1;
  std::shared_ptr<CloudScratch> cloud_scratch;  // made when a ray first meets a cloud
};

// One for each of the scene's tapes that is asked for.
class Workspaces {
 public:
  explicit Workspaces(const View& view) : view(view), scene(view.scene), whole(view) {}

  Workspace& of(const Tape* tape) {
    return tape == &scene.tape ? whole : subsets_.try_emplace(tape, view, *tape).first->second;
  }

  RayCounts counts() const {
    RayCounts sum = whole.counts;
    for (const auto& [tape, work] : subsets_) sum += work.counts;
    return sum;
  }

  const View& view;
  const CompiledScene& scene;
  Workspace whole;

 private:
  std::map<const Tape*, Workspace> subsets_;
};

ISOMARCH_LANES_END
