#include "batch/picture.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "batch/stopwatch.h"
#include "image/picture_writer.h"
#include "math/error.h"

namespace isomarch {
namespace {

// Threads wait for each other at the end of a band, so it is as large as memory comfortably allows: 48 MB of colour.
constexpr int kBandPixels = 1 << 22;

// Cut along the edges of tiles.
std::vector<Rectangle> bands_of(const Rectangle& area) {
  const int rows = std::max(1, kBandPixels / Renderer::kTileSize / area.width) * Renderer::kTileSize;
  std::vector<Rectangle> bands;
  for (int top = area.y, bottom = 0; top < area.y + area.height; top = bottom) {
    bottom = std::min(top - top % Renderer::kTileSize + rows, area.y + area.height);
    bands.push_back({area.x, top, area.width, bottom - top});
  }
  return bands;
}

}  // namespace

Rectangle picture_area(const ImageSettings& image, const std::optional<Rectangle>& region) {
  const Rectangle area = region.value_or(Rectangle{0, 0, image.width, image.height});
  if (area.x < 0 || area.y < 0 || area.width < 1 || area.height < 1 || area.width > image.width - area.x ||
      area.height > image.height - area.y) {
    throw InputError(fmt::format("--region {},{},{},{}: a region must hold a pixel and lie inside the {}x{} picture",
                                 area.x, area.y, area.width, area.height, image.width, image.height));
  }
  return area;
}

void render_picture(World world, const std::filesystem::path& file, const PictureOptions& options,
                    Statistics& statistics, const ProgressCallback& on_progress) {
  const Rectangle area = picture_area(world.image, options.region);
  Stopwatch clock;
  const Renderer renderer(std::move(world), options.render);
  statistics.render_seconds += clock.lap();

  PictureWriter writer(file, area.width, area.height,
                       {.tonemap = renderer.world().image.tonemap, .isa = options.render.isa});
  std::atomic<int64_t> pixels_done = 0;
  const auto on_tile = [&](int64_t pixels) {
    on_progress(static_cast<double>(pixels_done += pixels) / area.width / area.height);
  };
  for (const Rectangle& band : bands_of(area)) {
    statistics.write_seconds += clock.lap();
    const Frame frame = renderer.render(band, statistics.counts, on_tile);
    statistics.render_seconds += clock.lap();
    writer.add(frame);
  }
  writer.finish();
  statistics.write_seconds += clock.lap();
}

}  // namespace isomarch
