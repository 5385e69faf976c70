// Downsamples an image without ringing out of range, by the flux-corrected transport of Boris and Book (1973).
//
// Along each axis, an output texel is the box filter's result plus a correction, the "flow", across each of its two
// edges. The flows make up the difference between the box and the chosen filter. What one texel gains its neighbour
// loses, so the image's mean is kept exactly, even when a flow is limited to stop a sharp filter from overshooting.
#include "texture/image/reduce.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace isomarch {
namespace {

// The radius of the filter kernels, in texels of the smaller image.
constexpr int kKernelRadius = 3;

double sinc(double x) { return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x); }

double bessel_i0(double x) {
  double sum = 1;
  double term = 1;
  for (int k = 1; k < 16; k++) sum += term *= x * x / (4 * k * k);
  return sum;
}

double kernel(MipFilter filter, double x) {
  if (std::abs(x) >= kKernelRadius) return 0;
  if (filter == MipFilter::gaussian) return std::exp(-2 * x * x);
  if (filter == MipFilter::lanczos) return sinc(x) * sinc(x / kKernelRadius);
  return sinc(x) * bessel_i0(4 * std::sqrt(1 - x * x / (kKernelRadius * kKernelRadius)));
}

// The filter spreads a source sample over several output texels. Returns the fraction that goes to those before an
// edge, where the edge lies `distance` output texels after the sample.
double share_before(MipFilter filter, double distance) {
  double before = 0;
  double all = 0;
  for (int texel = -2 * kKernelRadius; texel < 2 * kKernelRadius; texel++) {
    const double weight = kernel(filter, distance + texel + 0.5);
    all += weight;
    if (texel < 0) before += weight;
  }
  return before / all;
}

struct Tap {
  int index;
  float weight;
};
using Taps = std::vector<Tap>;

// The filter's taps along one axis. `size` below is the number of output texels.
struct SideFilter {
  std::vector<Taps> boxes;  // the box filter of each output texel from -1 to size, wrapped
  std::vector<Taps> flows;  // the flow across each edge from 0 to size, toward the lower index
};

SideFilter side_filter(int from, int to, MipFilter filter, Wrap wrap) {
  const double ratio = static_cast<double>(from) / to;
  const Wrap beyond = wrap == Wrap::repeat ? Wrap::repeat : Wrap::mirror;
  const auto box_share_before = [&](int edge, int sample) { return std::clamp(edge * ratio - sample, 0.0, 1.0); };
  SideFilter side{std::vector<Taps>(to + 2), std::vector<Taps>(to + 1)};
  for (int slot = 0; slot < to + 2; slot++) {
    const int texel = wrapped_index(slot - 1, to, beyond);
    for (int sample = static_cast<int>(texel * ratio); sample < from && sample < (texel + 1) * ratio; sample++) {
      const double share = box_share_before(texel + 1, sample) - box_share_before(texel, sample);
      side.boxes[slot].push_back({sample, static_cast<float>(share / ratio)});
    }
  }
  if (filter == MipFilter::box || from == to) return side;
  tbb::parallel_for(0, to + 1, [&](int edge) {
    if (beyond == Wrap::mirror && (edge == 0 || edge == to)) return;
    Taps& taps = side.flows[edge];
    const double reach = (kKernelRadius - 0.5) * ratio;
    for (int sample = std::floor(edge * ratio - reach); sample < edge * ratio + reach; sample++) {
      const double excess = share_before(filter, edge - (sample + 0.5) / ratio) - box_share_before(edge, sample);
      taps.push_back({wrapped_index(sample, from, beyond), static_cast<float>(excess / ratio)});
    }
    // Make the weights sum to 0, so that a constant image has no flow.
    taps[taps.size() / 2].weight -=
        std::accumulate(taps.begin(), taps.end(), 0.0f, [](float sum, const Tap& tap) { return sum + tap.weight; });
  });
  return side;
}

// The flux limiter: scales a flow down until it moves each of its two texels at most a third of the way to the end of
// the allowed range. All channels are scaled alike, to keep the hue.
vec4 limited(const vec4& flow, const vec4& gainer, const vec4& loser, const Reduction& how) {
  constexpr float kRounding = 1e-6f;
  float share = 1;
  for (int channel = 0; channel < 4; channel++) {
    const bool forward = flow[channel] > 0;
    const float rising = forward ? gainer[channel] : loser[channel];
    const float falling = forward ? loser[channel] : gainer[channel];
    const float room = std::max(std::min(how.greatest[channel] - rising, falling - how.least[channel]), 0.0f) / 3;
    const float allowed = room + kRounding * std::min(std::abs(rising), std::abs(falling));
    if (std::abs(flow[channel]) * share > allowed) share = allowed / std::abs(flow[channel]);
  }
  return flow * share;
}

void reduce_row(std::span<const vec4> from, const SideFilter& side, const Reduction& how, std::span<vec4> to) {
  const auto sum = [&](const Taps& taps) {
    vec4 total(0);
    for (const Tap& tap : taps) total += from[tap.index] * tap.weight;
    return total;
  };
  vec4 box = sum(side.boxes[1]);
  vec4 lost = limited(sum(side.flows[0]), sum(side.boxes[0]), box, how);
  for (size_t x = 0; x < to.size(); x++) {
    const vec4 next = sum(side.boxes[x + 2]);
    const vec4 gained = limited(sum(side.flows[x + 1]), box, next, how);
    to[x] = box + gained - lost;
    box = next;
    lost = gained;
  }
}

// A cache of the source's rows. Each is downsampled horizontally when it is first needed.
class NarrowRows {
 public:
  NarrowRows(const RowSource& source, const SideFilter& across, const Reduction& how)
      : source_(source), across_(across), how_(how), wide_(source.width), rows_(source.height) {}

  std::vector<vec4> sum(const Taps& taps) {
    std::vector<vec4> total(across_.flows.size() - 1, vec4(0));
    for (const Tap& tap : taps) {
      std::vector<vec4>& row = rows_[tap.index];
      if (row.empty()) {
        row.resize(total.size());
        source_.read(tap.index, wide_);
        reduce_row(wide_, across_, how_, row);
      }
      for (size_t x = 0; x < total.size(); x++) total[x] += row[x] * tap.weight;
    }
    return total;
  }

  void forget(const Taps& taps, size_t count) {
    for (size_t i = 0; i < std::min(count, taps.size()); i++) rows_[taps[i].index] = std::vector<vec4>();
  }

 private:
  const RowSource& source_;
  const SideFilter& across_;
  const Reduction& how_;
  std::vector<vec4> wide_;
  std::vector<std::vector<vec4>> rows_;
};

}  // namespace

int wrapped_index(int position, int size, Wrap wrap) {
  if (wrap == Wrap::clamp || wrap == Wrap::border) return std::clamp(position, 0, size - 1);
  const int period = wrap == Wrap::mirror ? 2 * size : size;
  const int place = (position % period + period) % period;
  return place < size ? place : period - 1 - place;
}

void reduce(const RowSource& source, int width, int height, const Reduction& how, const RowSink& sink) {
  constexpr int kBandRows = 64;
  const SideFilter across = side_filter(source.width, width, how.filter, how.wrap[0]);
  const SideFilter down = side_filter(source.height, height, how.filter, how.wrap[1]);
  tbb::parallel_for(0, height, kBandRows, [&](int top) {
    NarrowRows rows(source, across, how);
    const auto flow_across = [&](int edge, const std::vector<vec4>& above, const std::vector<vec4>& below) {
      std::vector<vec4> flow = rows.sum(down.flows[edge]);
      for (int x = 0; x < width; x++) flow[x] = limited(flow[x], above[x], below[x], how);
      return flow;
    };
    std::vector<vec4> box = rows.sum(down.boxes[top + 1]);
    std::vector<vec4> lost = flow_across(top, rows.sum(down.boxes[top]), box);
    for (int y = top; y < std::min(top + kBandRows, height); y++) {
      std::vector<vec4> next = rows.sum(down.boxes[y + 2]);
      std::vector<vec4> gained = flow_across(y + 1, box, next);
      for (int x = 0; x < width; x++) box[x] = glm::clamp(box[x] + gained[x] - lost[x], how.least, how.greatest);
      sink(y, box);
      box = std::move(next);
      lost = std::move(gained);
      rows.forget(down.flows[y].empty() ? down.boxes[y] : down.flows[y], 2);
    }
  });
}

}  // namespace isomarch
