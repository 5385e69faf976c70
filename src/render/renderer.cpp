#include "render/renderer.h"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include "render/probe.h"
#include "render/tile.h"

namespace isomarch {
namespace {

constexpr int kTileSize = Renderer::kTileSize;

// The tiles that a region touches. They are always rendered whole, so that a pixel has the same packet in any region.
std::vector<Rectangle> tiles_over(const Rectangle& region, const ImageSettings& image) {
  std::vector<Rectangle> tiles;
  for (int y = region.y / kTileSize * kTileSize; y < region.y + region.height; y += kTileSize) {
    for (int x = region.x / kTileSize * kTileSize; x < region.x + region.width; x += kTileSize) {
      tiles.push_back({x, y, std::min(kTileSize, image.width - x), std::min(kTileSize, image.height - y)});
    }
  }
  return tiles;
}

// Copies the part of the tile that lies in the region.
void paste(const Tile& tile, const Rectangle& part, const Rectangle& region, Frame& frame) {
  for (size_t c = 0; c < frame.color.size(); c++) {
    for (int y = part.y; y < part.y + part.height; y++) {
      std::copy_n(tile.color[c].at(part.x - tile.place.x, y - tile.place.y), part.width,
                  &frame.color[c][frame.index(part.x - region.x, y - region.y)]);
    }
  }
}

}  // namespace

RayCounts& RayCounts::operator+=(const RayCounts& other) {
  rays += other.rays;
  shadow_rays += other.shadow_rays;
  steps += other.steps;
  out_of_steps += other.out_of_steps;
  return *this;
}

Renderer::Renderer(World world, const RenderOptions& options)
    : stage_(std::make_shared<const Stage>(std::move(world), options)) {}

const World& Renderer::world() const { return stage_->world; }

const CameraSettings& Renderer::camera() const { return stage_->framed; }

Frame Renderer::render(const Rectangle& region, RayCounts& counts, const TileCallback& on_tile,
                       TileStore* store) const {
  Frame frame{region.width, region.height, std::vector<Plane>(3)};
  tbb::parallel_for(size_t{0}, frame.color.size(),
                    [&](size_t c) { frame.color[c].resize(frame.index(0, region.height)); });

  struct Scratch {
    Tile tile;
    RayCounts counts;
  };
  tbb::enumerable_thread_specific<Scratch> scratch;
  const std::vector<Rectangle> tiles = tiles_over(region, stage_->world.image);
  const auto render_one = [&](const tbb::blocked_range<size_t>& one) {
    Scratch& own = scratch.local();
    own.tile.place = tiles[one.begin()];
    const Rectangle part = overlap(own.tile.place, region);
    if (store == nullptr || !store->restore(part, region, frame)) {
      ISOMARCH_DISPATCH(stage_->options.isa, render_tile)(*stage_, own.tile, own.counts);
      paste(own.tile, part, region, frame);
      if (store != nullptr) store->keep(part, region, frame);
    }
    if (on_tile) on_tile(pixels_in(part));
  };
  tbb::parallel_for(tbb::blocked_range<size_t>(0, tiles.size(), 1), render_one, tbb::simple_partitioner());
  for (const Scratch& own : scratch) counts += own.counts;
  return frame;
}

Frame Renderer::render() const {
  RayCounts counts;
  return render({0, 0, stage_->world.image.width, stage_->world.image.height}, counts);
}

PixelProbe Renderer::probe_pixel(int x, int y) const {
  return ISOMARCH_DISPATCH(stage_->options.isa, probe_pixel)(*stage_, x, y);
}

PointProbe Renderer::probe_point(const dvec3& point) const {
  return ISOMARCH_DISPATCH(stage_->options.isa, probe_point)(*stage_, point);
}

}  // namespace isomarch
