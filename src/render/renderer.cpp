#include "render/renderer.h"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "image/layer_kind.h"
#include "render/film/layers.h"
#include "render/film/tile.h"
#include "render/probe.h"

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

// With the layers that were asked for, and then any that only a filter needs.
Frame blank_frame(const View& view, const Rectangle& area) {
  Frame frame{area.width, area.height, std::vector<Plane>(view.world.image.transparent ? 4 : 3)};
  std::vector<std::string> sampler = view.options.layers;
  if (needs_motion(view.world.post) && std::ranges::count(sampler, "motion") == 0) sampler.emplace_back("motion");
  for (const std::string& name : sampler) {
    const size_t channels = 3 - std::ranges::count(layer_type(name).channels, std::string_view());
    frame.layers.push_back({name, std::vector<Plane>(channels)});
  }
  const std::vector<Plane*> planes = planes_of(frame);
  tbb::parallel_for(size_t{0}, planes.size(), [&](size_t i) { planes[i]->resize(frame.index(0, area.height)); });
  return frame;
}

void crop(Frame& frame, const Rectangle& kept) {
  for (Plane* plane : planes_of(frame)) {
    for (int y = 0; y < kept.height; y++) {
      std::memmove(&(*plane)[static_cast<size_t>(y) * kept.width], &(*plane)[frame.index(kept.x, kept.y + y)],
                   kept.width * sizeof(float));
    }
    plane->resize(pixels_in(kept));
  }
  frame.width = kept.width;
  frame.height = kept.height;
}

struct Scratch {
  Tile tile;
  RayCounts counts;
};

// What lies in `region` of the tile at `place`.
void render_part(const View& view, const Rectangle& place, const Rectangle& region, Scratch& scratch, Frame& frame) {
  const Isa isa = view.options.isa;
  scratch.tile.place = place;
  scratch.tile.color.resize(frame.color.size());
  const auto kernel =
      view.is_stochastic() ? ISOMARCH_DISPATCH(isa, render_stochastic_tile) : ISOMARCH_DISPATCH(isa, render_tile);
  kernel(view, scratch.tile, scratch.counts);
  paste(scratch.tile, overlap(place, region), region, frame);
  if (!frame.layers.empty()) ISOMARCH_DISPATCH(isa, render_layers)(view, place, region, frame, scratch.counts);
}

}  // namespace

RayCounts& RayCounts::operator+=(const RayCounts& other) {
  rays += other.rays;
  shadow_rays += other.shadow_rays;
  steps += other.steps;
  density_samples += other.density_samples;
  out_of_steps += other.out_of_steps;
  return *this;
}

Renderer::Renderer(World world, const RenderOptions& options, const Renderer* previous)
    : view_(std::make_shared<const View>(std::move(world), options,
                                         previous != nullptr ? previous->view_.get() : nullptr)) {}

const World& Renderer::world() const { return view_->world; }

const CameraSettings& Renderer::camera() const { return view_->framed; }

Frame Renderer::render(const Rectangle& region, RayCounts& counts, const TileCallback& on_tile,
                       TileStore* store) const {
  const World& world = view_->world;
  const ImageSettings& image = world.image;
  const Rectangle area = with_post_margin(world.post, region, image.width, image.height);
  Frame frame = blank_frame(*view_, area);

  tbb::enumerable_thread_specific<Scratch> scratch;
  const std::vector<Rectangle> tiles = tiles_over(area, image);
  const auto render_one = [&](const tbb::blocked_range<size_t>& one) {
    const Rectangle& place = tiles[one.begin()];
    const Rectangle part = overlap(place, area);
    if (store == nullptr || !store->restore(part, area, frame)) {
      render_part(*view_, place, area, scratch.local(), frame);
      if (store != nullptr) store->keep(part, area, frame);
    }
    if (on_tile) on_tile(pixels_in(overlap(place, region)));
  };
  tbb::parallel_for(tbb::blocked_range<size_t>(0, tiles.size(), 1), render_one, tbb::simple_partitioner());
  for (const Scratch& own : scratch) counts += own.counts;
  if (world.post.empty()) return frame;

  apply_post(world.post, frame, {area.x, area.y, image.width, image.height}, view_->options.isa);
  frame.layers.resize(view_->options.layers.size());
  crop(frame, {region.x - area.x, region.y - area.y, region.width, region.height});
  return frame;
}

Frame Renderer::render() const {
  RayCounts counts;
  return render({0, 0, view_->world.image.width, view_->world.image.height}, counts);
}

PixelProbe Renderer::probe_pixel(int x, int y) const {
  return ISOMARCH_DISPATCH(view_->options.isa, probe_pixel)(*view_, x, y);
}

PointProbe Renderer::probe_point(const dvec3& point) const {
  return ISOMARCH_DISPATCH(view_->options.isa, probe_point)(*view_, point);
}

}  // namespace isomarch
