// The entry point for rendering. A Renderer compiles a world, and then makes pictures and probes of it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <utility>

#include "image/frame.h"
#include "render/film/film.h"
#include "render/film/tile_store.h"
#include "render/probe.h"
#include "render/scene/options.h"
#include "render/scene/ray_counts.h"

namespace isomarch {

// Is called, on any thread, with the number of pixels in each finished tile. An exception from it stops the render and
// reaches the caller.
using TileCallback = std::function<void(int64_t pixels)>;

// A pixel depends only on the world and its coordinates: never on the threads or the region asked for.
class Renderer {
 public:
  // Throws InputError when the world cannot be shown, as when the camera stands on its target.
  // A `previous` frame's renderer lends its prepared sky, if that has not changed, and need not outlive this one.
  explicit Renderer(World world, const RenderOptions& options = {}, const Renderer* previous = nullptr);

  // The same compiled scene, seen by another camera. Nothing is compiled again, unless either view is a close-up. The
  // picture is exactly that of a new renderer while the camera keeps its target; with another target it differs by
  // rounding.
  Renderer with_camera(const CameraSettings& camera, const RenderOptions& options) const;

  const View& view() const { return *view_; }
  const World& world() const;
  // Returns the camera settings, with defaults filled in for all that the scene left out.
  const CameraSettings& camera() const;

  // Renders a region, which must lie inside the picture, on TBB's threads, and adds to the counts.
  // One whose edges are multiples of kTileSize wastes no work.
  Frame render(const Rectangle& region, RayCounts& counts, const TileCallback& on_tile = {},
               TileStore* store = nullptr) const;
  Frame render() const;
  // The region, with the margin that the denoiser and the other filters read. render() traces all of it.
  Rectangle area_for(const Rectangle& region) const;
  // Gives the store the tiles of an area, with no margin and no filter, for a later render() to find there.
  void render_into(TileStore& store, const Rectangle& area, RayCounts& counts, const TileCallback& on_tile = {}) const;

  // Adds samples to a film that only this renderer has exposed, up to `most` for each pixel in all. Samples come in
  // rounds, so a pixel may get fewer. With kAllSamples the film is finished, and develops to what render() gives.
  void expose(Film& film, int most, RayCounts& counts) const;
  // The film's region as it is so far, with its layers and post filters.
  Frame develop(const Film& film, RayCounts& counts) const;

  // Whether much of the picture shows surfaces whose rounding error is too large for pixels this small.
  bool is_blurred_by_rounding() const;

  PixelProbe probe_pixel(int x, int y) const;
  PointProbe probe_point(const dvec3& point) const;

 private:
  explicit Renderer(std::shared_ptr<const View> view) : view_(std::move(view)) {}

  Frame render_tiles(const Rectangle& area, const Rectangle& region, RayCounts& counts, const TileCallback& on_tile,
                     TileStore* store) const;

  std::shared_ptr<const View> view_;
};

}  // namespace isomarch
