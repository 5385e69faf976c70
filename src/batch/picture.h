// One picture, from a world to its file.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "render/renderer.h"

namespace isomarch {

struct PictureOptions {
  RenderOptions render;
  std::optional<Rectangle> region;
};

struct Statistics {
  double load_seconds = 0;
  double render_seconds = 0;
  double write_seconds = 0;
  RayCounts counts;
};

// Told what share of the work is done, from 0 to 1, on any thread. What it throws stops the work.
using ProgressCallback = std::function<void(double share)>;

// The pixels that go into the file. Throws InputError when the region does not lie inside the picture.
Rectangle picture_area(const ImageSettings& image, const std::optional<Rectangle>& region);

// Renders in bands, so that a large picture is never in memory, and adds to the statistics.
// A file that cannot be written is found before any ray is traced.
void render_picture(World world, const std::filesystem::path& file, const PictureOptions& options,
                    Statistics& statistics, const ProgressCallback& on_progress);

}  // namespace isomarch
