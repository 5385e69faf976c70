// The way in to rendering: a world made ready, and the pictures and probes that come from it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "image/frame.h"
#include "math/isa.h"
#include "render/film/tile_store.h"
#include "world/world.h"

namespace isomarch {

struct RenderOptions {
  Isa isa = best_isa();
  bool prune = true;
  // The world this many frames later, or earlier; any thread may call it. Empty where nothing moves.
  std::function<World(double frames)> world_after;
  std::vector<std::string> layers;  // the extra layers to render, named as in image/layer_kind.h
};

struct RayCounts {
  uint64_t rays = 0;  // camera rays and their bounces
  uint64_t shadow_rays = 0;
  uint64_t steps = 0;            // evaluations of the field along rays of any kind
  uint64_t out_of_steps = 0;     // of `rays`, those that used up march.max_steps
  uint64_t density_samples = 0;  // of clouds
  RayCounts& operator+=(const RayCounts& other);
};

// Told of each finished tile's number of pixels, on any thread. What it throws stops the render and reaches the caller.
using TileCallback = std::function<void(int64_t pixels)>;

struct PixelProbe {
  bool hit = false;
  double t = 0;
  dvec3 position{0};
  vec3 normal{0}, dpdx{0}, dpdy{0};
  int object = -1;  // an index into the world's objects
  int steps = 0;
  vec3 albedo{0}, color{0};
};

struct PointProbe {
  double distance = 0;
  vec3 gradient{0};
};

struct View;

// A pixel depends only on the world and its coordinates: never on the threads or the region asked for.
class Renderer {
 public:
  // Throws InputError when the world cannot be shown, as when the camera stands on its target.
  // A `previous` frame's renderer lends its prepared sky, if that has not changed, and need not outlive this one.
  explicit Renderer(World world, const RenderOptions& options = {}, const Renderer* previous = nullptr);

  const World& world() const;
  // The world's camera, with all that was absent filled in.
  const CameraSettings& camera() const;

  // Renders a region, which must lie inside the picture, on TBB's threads, and adds to the counts.
  // One whose edges are multiples of kTileSize wastes no work.
  Frame render(const Rectangle& region, RayCounts& counts, const TileCallback& on_tile = {},
               TileStore* store = nullptr) const;
  Frame render() const;

  PixelProbe probe_pixel(int x, int y) const;
  PointProbe probe_point(const dvec3& point) const;

  static constexpr int kTileSize = 64;

 private:
  std::shared_ptr<const View> view_;
};

}  // namespace isomarch
