#include "field/triangles/distance/solid.lanes.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "field/triangles/distance/nearest.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

using triangles::DistanceGrid;
using triangles::Solid;

constexpr float kHalfDiagonal = 0.87f;  // of a cell
constexpr int kCellCorners = 8;
// A sample of 0 is one that has yet to be measured. Flat faces often lie right on a grid, and get this instead.
constexpr float kOnSurface = 1e-12f;

// `reach` must be at least the size of the distance.
void measure_exactly(const Solid& solid, const Points& points, const Floats& reach, LaneSet lanes, Floats& distances) {
  NearestTriangles nearest;
  LaneSet found = 0;
  LaneSet inside = 0;
  if (!solid.boundary.empty()) {
    find_nearest_triangles(solid.boundary, points, reach, lanes, nearest);
    found = nearest.front | nearest.back;
    inside = nearest.back & ~nearest.front;
    for (LaneSet unclear = nearest.front & nearest.back; unclear != 0; unclear &= unclear - 1) {
      const int lane = std::countr_zero(unclear);
      inside |= LaneSet{solid.closed_tree.winding_number(solid.closed, points[lane]) != 0} << lane;
    }
  }
  Floats to_sheets;
  for (const int i : vectors_in(lanes)) {
    const Float size = select(load(found, i), load(nearest.distance, i), load(reach, i));
    store(select(load(inside, i), -size, size), distances, i);
    store(max(load(distances, i) + Solid::kSheetHalfThickness, 0.0f), to_sheets, i);
  }
  if (solid.sheets.empty()) return;
  find_nearest_triangles(solid.sheets, points, to_sheets, lanes, nearest);
  found = nearest.front | nearest.back;
  for (const int i : vectors_in(found)) {
    const Float sheet = select(load(found, i), load(nearest.distance, i) - Solid::kSheetHalfThickness, kInfinity);
    store(min(load(distances, i), sheet), distances, i);
  }
}

// Samples of the grids that have yet to be measured. They are measured a packet at a time.
class MissingSamples {
 public:
  explicit MissingSamples(const Solid& solid) : solid_(solid) {}

  void add(DistanceGrid::Sample* sample, const vec3& point, float reach) {
    if (std::find(samples_.begin(), samples_.begin() + count_, sample) != samples_.begin() + count_) return;
    samples_[count_] = sample;
    points_.set(count_, point);
    reach_[count_] = reach;
    if (++count_ == kPacketSize) measure();
  }

  void measure() {
    Floats distances;
    if (count_ > 0) measure_exactly(solid_, points_, reach_, first_of_packet(count_), distances);
    for (int i = 0; i < count_; i++)
      samples_[i]->store(distances[i] != 0 ? distances[i] : kOnSurface, std::memory_order_relaxed);
    count_ = 0;
  }

 private:
  const Solid& solid_;
  int count_ = 0;
  std::array<DistanceGrid::Sample*, kPacketSize> samples_;
  Points points_;
  Floats reach_;
};

// A distance d bends upward by at most 1 / d, across two axes. So interpolating it over a cell of side h overstates it
// by at most h^2 / 4d. This gives the widest cell for which that is within 1/64 of d, or else within both 1/16 of d
// and a fifth of a pixel.
HWY_INLINE Float widest_cell(Float distance, Float width) {
  return clamp(sqrt(max(0.8f * width * distance, 0.0f)), 0.25f * distance, 0.5f * distance);
}

// Each point goes from coarse grids to fine ones, and last to the triangles, until their shares of it add up to 1.
class SolidGauge {
 public:
  SolidGauge(const Solid& solid, const Points& points, const Floats& widths, float exact_within)
      : solid_(solid),
        grids_(solid.grids.at(Isa::ISOMARCH_ISA)),
        points_(points),
        widths_(widths),
        exact_within_(exact_within) {}

  void measure(LaneSet lanes, Floats& distances) {
    for (const int i : vectors_in(lanes)) {
      unfinished_ |= lanes_of(to_box(i) < Solid::kFarthest, i) & lanes;
      store(0.0f, sums_, i);
      store(1.0f, shares_left_, i);
      store(1.001f * length(abs(load(points_, i)) + solid_.half_size), reach_, i);
      store(kInfinity, spacings_, i);
    }
    for (LaneSet open = choose_grids(unfinished_); open != 0; open = choose_grids(open & unfinished_)) {
      open = read_corners(open);
      for (const int i : vectors_in(open)) interpolate(load(open, i), i);
    }
    Floats exact;
    if (unfinished_ != 0) measure_exactly(solid_, points_, reach_, unfinished_, exact);
    for (const int i : vectors_in(lanes)) {
      const Float sum = fma(load(shares_left_, i), select(load(unfinished_, i), load(exact, i), 0.0f), load(sums_, i));
      const Float least = min(to_box(i), 1e18f);
      store(select(load(lanes, i), select(least > 0.0f, max(sum, least), sum), load(distances, i)), distances, i);
    }
  }

 private:
  HWY_INLINE Float to_box(int i) const { return length(max(abs(load(points_, i)) - solid_.half_size, 0.0f)); }

  // Moves each point on to the coarsest grid that may serve it, and returns those that have one.
  HWY_INLINE LaneSet choose_grids(LaneSet lanes) {
    // A grid with cells of fewer pixels than this would be read too seldom to repay its samples.
    constexpr float kLeastCellInWidths = 1.25f;
    LaneSet chosen = 0;
    for (const int i : vectors_in(lanes)) {
      const Float width = load(widths_, i);
      const Float widest =
          min(max(widest_cell(load(reach_, i) - exact_within_, width), 0.0f), 0.5f * load(spacings_, i));
      const Float spacing = float_from_bits(float_bits(widest) & 0x7f800000);  // a power of two
      store(spacing, spacings_, i);
      store(floor(load(points_, i) / spacing), cells_, i);
      chosen |= lanes_of((spacing >= max(kLeastCellInWidths * width, grids_[0].spacing())) & (width > 0.0f), i);
    }
    return chosen & lanes;
  }

  // Returns the points that are not beyond their grids.
  HWY_INLINE LaneSet read_corners(LaneSet lanes) {
    const auto exponent = [](float number) { return std::bit_cast<uint32_t>(number) >> 23U; };
    const uint32_t finest = exponent(grids_[0].spacing());
    LaneSet within = 0;
    for (; lanes != 0; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      const glm::ivec3 cell(cells_[lane]);
      firsts_[lane] = grids_[exponent(spacings_[lane]) - finest].cell(cell.x, cell.y, cell.z);
      if (firsts_[lane] == nullptr) continue;
      within |= LaneSet{1} << lane;
      copy_corners(lane);
    }
    LaneSet lacking = 0;
    for (const int i : vectors_in(within)) {
      for (const Floats& corner : corners_) lacking |= lanes_of(load(corner, i) == 0.0f, i);
    }
    if ((lacking & within) != 0) fill_corners(lacking & within);
    return within;
  }

  HWY_INLINE void copy_corners(int lane) {
    const DistanceGrid::Sample* first = firsts_[lane];
#pragma GCC unroll 8
    for (int k = 0; k < kCellCorners; k++)
      corners_[k][lane] = first[DistanceGrid::offset_of(k)].load(std::memory_order_relaxed);
  }

  HWY_NOINLINE void fill_corners(LaneSet lanes) {
    MissingSamples missing(solid_);
    for (LaneSet rest = lanes; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      for (int k = 0; k < kCellCorners; k++) {
        DistanceGrid::Sample& sample = firsts_[lane][DistanceGrid::offset_of(k)];
        if (sample.load(std::memory_order_relaxed) != 0) continue;
        const vec3 corner = (cells_[lane] + vec3(k & 1, k >> 1 & 1, k >> 2)) * spacings_[lane];
        missing.add(&sample, corner, reach_[lane] + 2 * kHalfDiagonal * spacings_[lane]);
      }
    }
    missing.measure();
    for (; lanes != 0; lanes &= lanes - 1) copy_corners(std::countr_zero(lanes));
  }

  HWY_INLINE void interpolate(Mask open, int i) {
    // A grid takes over from the next finer one while its cells go from just narrow enough to this much narrower.
    constexpr float kOverlap = 0.2f;
    const Float spacing = load(spacings_, i);
    const Vec3 at = load(points_, i) / spacing - load(cells_, i);
    const auto along_x = [&](int k) HWY_ATTR { return mix(load(corners_[k], i), load(corners_[k + 1], i), at.x); };
    const Float value = mix(mix(along_x(0), along_x(2), at.y), mix(along_x(4), along_x(6), at.y), at.z);
    store(select(open, min(fma(spacing, kHalfDiagonal, abs(value)), load(reach_, i)), load(reach_, i)), reach_, i);

    const Float share =
        saturate((widest_cell(abs(value) - exact_within_, load(widths_, i)) / spacing - 1.0f) / kOverlap);
    const Mask serves = open & (share > 0.0f);
    const Float left = load(shares_left_, i);
    const Float never_too_long = value - square(spacing) / (4.0f * value);
    store(select(serves, fma(left * share, never_too_long, load(sums_, i)), load(sums_, i)), sums_, i);
    store(select(serves, left * (1.0f - share), left), shares_left_, i);
    unfinished_ &= ~lanes_of(serves & (share == 1.0f), i);
  }

  const Solid& solid_;
  std::span<const DistanceGrid> grids_;
  const Points& points_;
  const Floats& widths_;
  float exact_within_;
  LaneSet unfinished_ = 0;
  Floats sums_, shares_left_;
  Floats reach_;  // the distance is known to be no greater than this
  // Of the grid that each point is at: its spacing, the point's cell, and that cell's samples.
  Floats spacings_;
  Points cells_;
  std::array<DistanceGrid::Sample*, kPacketSize> firsts_;
  std::array<Floats, kCellCorners> corners_;
};

}  // namespace

void measure_solid(const triangles::Solid& solid, const Points& points, const Floats& widths, LaneSet lanes,
                   float exact_within, Floats& distances) {
  SolidGauge(solid, points, widths, exact_within).measure(lanes, distances);
}

ISOMARCH_LANES_END
