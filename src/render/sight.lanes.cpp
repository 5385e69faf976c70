#include "render/sight.h"

#include <algorithm>
#include <cmath>

#include "render/camera/camera.lanes.h"
#include "render/march/march.lanes.h"

ISOMARCH_LANES_BEGIN

bool sees_any_surface(const View& view) {
  constexpr int kSide = 8;
  // A larger picture is tried with wider pixels, whose rays still graze whatever lies between them.
  constexpr double kMostRays = 1e6;
  const ImageSettings& image = view.scene.world.image;
  const auto finest = static_cast<int>(std::ceil(std::sqrt(1.0 * image.width * image.height / kMostRays)));
  Workspace work(view, *view.scene.subsets.camera);
  for (const int stride : {32 * finest, 8 * finest, finest}) {
    for (int top = 0; top < image.height; top += kSide * stride) {
      for (int left = 0; left < image.width; left += kSide * stride) {
        FilmPoints film{.spacing = static_cast<float>(finest), .lanes = kAllLanes};
        for (int i = 0; i < kPacketSize; i++) {
          const glm::ivec2 pixel = glm::ivec2(left, top) + glm::ivec2(i % kSide, i / kSide) * stride + stride / 2;
          film.x[i] = static_cast<float>(std::min(pixel.x, image.width - 1)) + 0.5f;
          film.y[i] = static_cast<float>(std::min(pixel.y, image.height - 1)) + 0.5f;
        }
        Rays rays;
        Hits hits;
        cast_rays(view.camera, film, rays);
        march(work, rays, hits, {.margin = kGrazingWidths});
        if ((hits.lanes | hits.grazing) != 0) return true;
      }
    }
  }
  return false;
}

ISOMARCH_LANES_END
