// Renders a tile whose pixels are averages of random samples. Under `samples: auto`, the samples come in rounds, each
// of which doubles the total. A pixel stops once a round no longer changes it and its neighbours.
#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>
#include <utility>

#include "render/film/tile.h"
#include "render/integrator/direct.lanes.h"
#include "render/integrator/path_lights.lanes.h"
#include "render/integrator/path_tracer.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// No pixel stops before it has this many.
constexpr int kFewestSamples = 16;
// A pixel's change in a round estimates its error. This is the acceptable error, as a fraction of the range from black
// to white.
constexpr double kTolerance = 0.004;
// One pixel's change may be small by chance, so the estimate is averaged over the neighbours within this many pixels.
constexpr int kNeighbourhood = 2;

// The square root approximates a screen's gamma.
glm::dvec4 as_seen(const PixelSum& sum, int samples) {
  const dvec3 color = glm::clamp(sum.color / static_cast<double>(samples), 0.0, 1.5);
  return {glm::sqrt(color + 0.002), sum.alpha / samples};
}

class StochasticTile {
 public:
  StochasticTile(const View& view, Tile& tile, RayCounts& counts)
      : view_(view),
        tile_(tile),
        counts_(counts),
        active_(tile.active),
        sums_(tile.sums),
        most_(view.most_random_samples()),
        adaptive_(view.scene.world.image.samples == ImageSettings::kAutoSamples) {}

  void render(int most) {
    int& done = tile_.samples;
    if (done == 0) {
      active_ = pixels_in_order(tile_.place);
      sums_.assign(active_.size(), {});
    }
    // Every pixel gets the first round, so that may be taken in parts.
    const int first_round = std::min(most, adaptive_ ? std::min(most_, kFewestSamples / 2) : most_);
    if (done < first_round) add_samples(std::exchange(done, first_round), first_round);
    while (done < most_ && !active_.empty() && std::min(2 * done, most_) <= most) {
      const std::vector<PixelSum> before = sums_;
      const int total = std::min(2 * done, most_);
      add_samples(done, total);
      retire_settled(before, done, total);
      done = total;
    }
    for (const Pixel& pixel : active_) develop(pixel, done);
    tile_.finished = done == most_ || active_.empty();
  }

 private:
  size_t index_of(const Pixel& pixel) const { return static_cast<size_t>(pixel.y) * tile_.place.width + pixel.x; }

  void develop(const Pixel& pixel, int samples) {
    const PixelSum& sum = sums_[index_of(pixel)];
    const glm::dvec4 mean = glm::dvec4(sum.color, sum.alpha) / static_cast<double>(samples);
    for (size_t c = 0; c < tile_.color.size(); c++) {
      *tile_.color[c].at(pixel.x, pixel.y) = static_cast<float>(mean[static_cast<int>(c)]);
    }
  }

  void retire_settled(const std::vector<PixelSum>& before, int samples_before, int samples) {
    std::vector<double> squared_change(sums_.size());
    for (const Pixel& pixel : active_) {
      const size_t at = index_of(pixel);
      const glm::dvec4 change = as_seen(sums_[at], samples) - as_seen(before[at], samples_before);
      squared_change[at] = glm::dot(change, change) / 3;
    }
    std::erase_if(active_, [&](const Pixel& pixel) {
      const int side = 2 * kNeighbourhood + 1;
      const Rectangle near = overlap({pixel.x - kNeighbourhood, pixel.y - kNeighbourhood, side, side},
                                     {0, 0, tile_.place.width, tile_.place.height});
      double sum = 0;
      for (int y = near.y; y < near.y + near.height; y++) {
        for (int x = near.x; x < near.x + near.width; x++) sum += squared_change[index_of({x, y})];
      }
      const bool settled = sum < kTolerance * kTolerance * static_cast<double>(pixels_in(near));
      if (settled) develop(pixel, samples);
      return settled;
    });
  }

  // The samples take the shutter's moments in turn.
  void add_samples(int first, int end) {
    const int moments = std::max(1, static_cast<int>(view_.moments.size()));
    for (int sample = first; sample < std::min(end, first + moments); sample++) {
      add_moment(view_.moments.empty() ? view_ : *view_.moments[sample % moments], sample, end, moments);
    }
  }

  // A pixel's samples lie side by side in the packet, where their rays take nearly the same steps.
  void add_moment(const View& moment, int first, int end, int stride) {
    Workspaces spaces(moment);
    const auto paths = moment.scene.traces_paths() ? std::make_unique<PathTracer>(spaces, sums_) : nullptr;
    int lanes = 0;
    for (const Pixel& pixel : active_) {
      for (int sample = first; sample < end; sample += stride) {
        corner_.x[lanes] = static_cast<float>(tile_.place.x + pixel.x);
        corner_.y[lanes] = static_cast<float>(tile_.place.y + pixel.y);
        sampler_.pixel[lanes] = static_cast<float>(index_of(pixel));
        sampler_.sample[lanes] = std::bit_cast<float>(sample);
        if (++lanes == kPacketSize) add_packet(spaces, paths.get(), std::exchange(lanes, 0));
      }
    }
    if (lanes > 0) add_packet(spaces, paths.get(), lanes);
    if (paths) paths->flush();
    counts_ += spaces.counts();
  }

  void cast(const Camera& camera, int lanes) {
    // Size the footprint for the fewest samples that a pixel can get, since its final count is not yet known.
    const int sure = adaptive_ ? std::min(most_, kFewestSamples) : most_;
    FilmPoints film{.spacing = 1 / std::sqrt(static_cast<float>(sure)), .lanes = first_of_packet(lanes)};
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Vec2 corner(load(corner_.x, i), load(corner_.y, i));
      store(float_from_bits(hash(to_int(corner.x), to_int(corner.y), view_.scene.world.image.seed)), sampler_.key, i);
      const Vec2 place = corner + (most_ > 1 ? sampler_.random(static_cast<int>(Dimension::pixel), i) : vec2(0.5f));
      store(place.x, film.x, i);
      store(place.y, film.y, i);
    }
    cast_rays(camera, film, trace_.rays);
    if (camera.aperture == 0 || most_ == 1) return;
    trace_.lens_spacing = std::sqrt(kPi) * camera.aperture * film.spacing;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      move_on_lens(camera, sample_disc(sampler_.random(static_cast<int>(Dimension::lens), i)), trace_.rays, i);
    }
  }

  void add_packet(Workspaces& spaces, PathTracer* paths, int lanes) {
    cast(spaces.view.camera, lanes);
    if (paths != nullptr) return paths->start(trace_.rays, sampler_);
    trace_rays(spaces, trace_);
    for (int lane = 0; lane < lanes; lane++) {
      PixelSum& sum = sums_[static_cast<size_t>(sampler_.pixel[lane])];
      sum.color += trace_.color[lane];
      if (view_.scene.world.image.transparent) sum.alpha += trace_.alpha[lane];
    }
  }

  const View& view_;
  Tile& tile_;
  RayCounts& counts_;
  std::vector<Pixel>& active_;
  std::vector<PixelSum>& sums_;
  int most_;
  bool adaptive_;

  // The packet that is being filled.
  FilmPoints corner_{};
  Sampler sampler_{};
  Trace trace_;
};

}  // namespace

void add_random_samples(const View& view, int most, Tile& tile, RayCounts& counts) {
  StochasticTile(view, tile, counts).render(most);
}

ISOMARCH_LANES_END
