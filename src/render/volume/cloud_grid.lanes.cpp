#include "render/volume/cloud_grid.lanes.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "math/elementary.lanes.h"
#include "math/slab.lanes.h"
#include "render/shadow/soft_shadow.lanes.h"
#include "render/volume/cloud_density.lanes.h"
#include "render/volume/cloud_scratch.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A cell is at least this share of the cloud's size, and about this many pixels wide.
constexpr float kFinestCell = 1.0f / 24;
constexpr float kPixelsInCell = 7;
// The density at a node is filtered over this share of a cell. More would shrink the billows.
constexpr float kNodeFilter = 0.35f;
constexpr int kGridLevels = 16;
// A level fades into the next over this share of its range.
constexpr float kLevelBlend = 0.4f;
// Along the light, nodes are a cell apart, within these shares of the cloud's size.
constexpr float kShortestSpacing = 1.0f / 16;
constexpr float kLongestSpacing = 1.0f / 4;
// A node is shaded by no more nodes than this, since a column can run along an endless sheet.
constexpr int kGridReach = 384;

constexpr int kBrickSide = CloudBrick::kSide;
constexpr int kBrickLength = CloudBrick::kLength;

// Each lane gets base[index] in its low half, and base[index + 1] in its high half.
HWY_INLINE Int gather_pairs(const uint16_t* base, Int index) {
  static_assert(std::endian::native == std::endian::little);
  return hn::GatherOffset(IntTag(), static_cast<const int32_t*>(static_cast<const void*>(base)), (index << 1).raw);
}

// The grid of one cloud for one light. Its coordinates are u and v across the light, and w toward it.
class LightGrid {
 public:
  LightGrid(Workspace& work, const Cloud& cloud, const DistantLight& light, Blocker blocker)
      : work_(work), scratch_(cloud_scratch_of(work)), cloud_(cloud), light_(light), blocker_(blocker) {
    // These axes turn smoothly with a sun that moves, anywhere above the horizon.
    const vec3 toward = light.direction;
    const float up = toward.y < -0.5f ? -1.0f : 1.0f;
    across_ = vec3(1, 0, 0) - (toward + vec3(0, up, 0)) * (toward.x / (1 + up * toward.y));
    over_ = glm::cross(toward, across_);
    const auto lights = static_cast<int>(work.view.lights.lamps.size()) + 1;
    const int pair = static_cast<int>(&cloud - work.view.clouds.data()) * lights + light.index;
    first_grid_ = (2 * pair + static_cast<int>(blocker)) * kGridLevels;
  }

  // Interpolates between the eight nodes about each point, in its own level.
  void look_up(const Points& position, const Floats& level, LaneSet lanes, Floats& share) {
    for (const int i : vectors_in(lanes)) {
      const Place place = locate(load(position, i), load(level, i));
      Int keys[4] = {place.grid, place.u, place.v, place.w};
      int32_t key_lanes[4][kLanes];
      for (int part = 0; part < 4; part++) store(keys[part], key_lanes[part]);
      // Fetch the two nodes of each of the cell's four columns, from one brick at a time.
      Int pairs[4] = {0, 0, 0, 0};
      for (Mask rest = load(lanes, i); any(rest);) {
        const int lane = std::countr_zero(to_bits(rest));
        const CloudBrickKey key{key_lanes[0][lane], key_lanes[1][lane], key_lanes[2][lane], key_lanes[3][lane]};
        const Mask same = (place.grid == key.grid) & (place.u == key.u) & (place.v == key.v) & (place.w == key.w);
        const uint16_t* shares = brick_at(key).shares.data();
        for (int corner = 0; corner < 4; corner++) {
          const ptrdiff_t column = corner / 2 * kBrickSide + corner % 2;
          pairs[corner] = select(same, gather_pairs(shares + column * kBrickLength, place.node), pairs[corner]);
        }
        rest &= !same;
      }
      const Vec3& within = place.within;
      const auto column = [&](int corner) HWY_ATTR {
        return mix(to_float(pairs[corner] & CloudBrick::kFull), to_float(shift_in_zeros(pairs[corner], 16)), within.z);
      };
      const Float value = mix(mix(column(0), column(1), within.x), mix(column(2), column(3), within.x), within.y);
      store(value * (1.0f / CloudBrick::kFull), share, i);
    }
  }

 private:
  struct Place {
    Int grid, u, v, w;  // the brick's key
    Int node;           // the cell's first, in that brick
    Vec3 within;        // the cell
  };

  using Nodes = std::array<Floats, kBrickLength>;

  // A brick's columns, which start at its first nodes.
  struct Columns {
    Points origin;
    Floats enter, exit;  // the stretch that is in or beside the cloud's box
    LaneSet lanes;       // those that have such a stretch
    float cell, spacing;
  };

  HWY_INLINE Float cell_of(Float level) const {
    const Float power_of_two = float_from_bits((to_int(level) + 127) << 23);
    return power_of_two * (kFinestCell * cloud_.size);
  }

  HWY_INLINE Place locate(const Vec3& position, Float level) const {
    const Vec3 p = position - cloud_.anchor;
    const Float cell = cell_of(level);
    const Vec3 cells(vec3(kBrickSide - 1, kBrickSide - 1, kBrickLength - 1));
    const Vec3 at(dot(p, across_) / cell, dot(p, over_) / cell, dot(p, light_.direction) / grid_spacing(cloud_, cell));
    const Vec3 brick = floor(Vec3(at.x / cells.x, at.y / cells.y, at.z / cells.z));
    const Vec3 inside = min(max(at - brick * cells, 0.0f), cells * 0.999999f);
    const Vec3 node = floor(inside);
    const Int index = (to_int(node.y) * kBrickSide + to_int(node.x)) * kBrickLength + to_int(node.z);
    constexpr int kLastCell = (kPacketSize - kBrickSide - 1) * kBrickLength - 2;
    return {to_int(level) + first_grid_, to_int(brick.x), to_int(brick.y), to_int(brick.z),
            clamp(index, 0, kLastCell),  inside - node};
  }

  const CloudBrick& brick_at(const CloudBrickKey& key) {
    CloudScratch::Recent& recent = scratch_.recent[key.hash() % scratch_.recent.size()];
    if (recent.brick && recent.key == key) return *recent.brick;
    CloudBricks& store = *work_.view.cloud_bricks;
    recent = {key, store.find(key)};
    if (!recent.brick) {
      recent.brick = make_brick(key);
      store.add(key, recent.brick);
    }
    return *recent.brick;
  }

  // `margin` grows the box, in cells.
  Columns columns_of(const CloudBrickKey& key, float margin) const {
    const Float cell = cell_of(static_cast<float>(key.grid - first_grid_));
    Columns columns{.cell = first_lane(cell), .spacing = first_lane(grid_spacing(cloud_, cell))};
    const Vec3 growth(margin * cell);
    const float w = static_cast<float>(key.w) * (kBrickLength - 1) * columns.spacing;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Int column = lane_index() + i;
      const Float u = to_float(Int(key.u) * (kBrickSide - 1) + (column & (kBrickSide - 1))) * cell;
      const Float v =
          to_float(Int(key.v) * (kBrickSide - 1) + (column >> std::countr_zero(unsigned{kBrickSide}))) * cell;
      const Vec3 origin = fma(across_, u, fma(over_, v, cloud_.anchor + light_.direction * w));
      const auto [enter, exit] = within_box(Vec3(cloud_.low) - growth - origin, Vec3(cloud_.high) + growth - origin,
                                            slab_slopes(light_.direction), 0.0f, kInfinity);
      store(origin, columns.origin, i);
      store(enter, columns.enter, i);
      store(exit, columns.exit, i);
      columns.lanes |= lanes_of(enter <= exit, i);
    }
    return columns;
  }

  // Returns the optical depth from the columns' first nodes to each later one, until they have all left the cloud or
  // have passed enough of it to darken the whole brick.
  std::vector<Floats> running_depths(const Columns& columns) {
    std::vector<Floats> sums(1, Floats{});
    sums.reserve(size_t{2} * kBrickLength);
    Floats width;
    fill(width, kNodeFilter * std::min(columns.cell, 2 * columns.spacing));
    std::array<Density, 2> samples;
    LaneSet live = columns.lanes;
    LaneSet sampled = 0;
    Points position = columns.origin;
    for (int node = 0; live != 0 && node < kBrickLength + kGridReach; node++) {
      const float t = static_cast<float>(node) * columns.spacing;
      const LaneSet sampled_before = sampled;
      sampled = 0;
      for (const int i : vectors_in(live)) {
        sampled |= lanes_of(t + columns.spacing > load(columns.enter, i), i) & live;
        store(fma(light_.direction, t, load(columns.origin, i)), position, i);
      }
      if (sampled != 0) sample_density(work_, cloud_, position, width, sampled, samples[node % 2]);
      if (node == 0) continue;
      Floats sum = sums.back();
      for (const int i : vectors_in(sampled & sampled_before)) {
        const Float depth = mean_extinction(cloud_, samples[0], samples[1], i) * columns.spacing;
        // A bound on each term keeps the sums precise.
        store(load(sum, i) + select(load(sampled & sampled_before, i), min(depth, kDarkDepth), 0.0f), sum, i);
        const Mask dark =
            node < kBrickLength ? every_lane(false) : load(sum, i) - load(sums[kBrickLength - 1], i) >= kDarkDepth;
        live &= ~lanes_of(dark | (t >= load(columns.exit, i)), i);
      }
      sums.push_back(sum);
    }
    return sums;
  }

  void find_diffused(const Columns& columns, Nodes& nodes) {
    // The work is not counted, since which thread does it is a matter of chance.
    const RayCounts counts = work_.counts;
    const std::vector<Floats> sums = running_depths(columns);
    work_.counts = counts;
    const auto sum_at = [&](size_t node) -> const Floats& { return sums[std::min(node, sums.size() - 1)]; };
    for (int node = 0; node < kBrickLength; node++) {
      for (int i = 0; i < kPacketSize; i += kLanes) {
        const Float depth = min(load(sum_at(node + kGridReach), i) - load(sum_at(node), i), kDarkDepth);
        store(any(depth > 0.0f) ? exp(-kDiffusedFading * depth) : 1.0f, nodes[node], i);
      }
    }
  }

  // Sends shadow rays from one node of each of the `lanes`, or from the nearest place that is beside the cloud.
  void trace_solids(const Columns& columns, int node, LaneSet lanes, Floats& visibility) {
    if (lanes == 0) return;
    const Lamp& lamp = work_.view.lights.lamps[light_.index];
    ShadowRays rays{.lanes = lanes};
    fill(rays.direction, light_.direction);
    fill(rays.length, lamp.shadow_distance);
    fill(rays.softness.rate, lamp.softness);
    Points origin;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float t = clamp(static_cast<float>(node) * columns.spacing, load(columns.enter, i), load(columns.exit, i));
      store(fma(light_.direction, select(load(lanes, i), t, 0.0f), load(columns.origin, i)), origin, i);
    }
    Floats pixel;
    Floats least;
    fill(pixel, std::min(0.25f * columns.cell, columns.spacing));
    fill(least, std::min(columns.cell, kLongestSpacing * cloud_.size));
    Floats found;
    find_midair_visibility(scratch_.solids, origin, pixel, least, rays, found);
    for (const int i : vectors_in(lanes))
      store(select(load(lanes, i), load(found, i), load(visibility, i)), visibility, i);
  }

  // Fills in the nodes between two. Where those differ little it interpolates, and elsewhere it bisects.
  void fill_between(const Columns& columns, int low, int high, Nodes& nodes) {
    constexpr float kSmoothChange = 0.15f;
    const int middle = (low + high) / 2;
    if (middle == low) return;
    const float share = static_cast<float>(middle - low) / static_cast<float>(high - low);
    LaneSet abrupt = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(mix(load(nodes[low], i), load(nodes[high], i), share), nodes[middle], i);
      // In the dark, even a small change would show as a streak.
      const Float tolerated = min(kSmoothChange, load(nodes[low], i));
      abrupt |= lanes_of(abs(load(nodes[high], i) - load(nodes[low], i)) > tolerated, i);
    }
    trace_solids(columns, middle, abrupt, nodes[middle]);
    fill_between(columns, low, middle, nodes);
    fill_between(columns, middle, high, nodes);
  }

  void find_visibility(const Columns& columns, Nodes& nodes) {
    fill(nodes.front(), 1);
    fill(nodes.back(), 1);
    trace_solids(columns, 0, columns.lanes, nodes.front());
    // A column that is lit at its far end is lit all along.
    LaneSet dimmed = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) dimmed |= lanes_of(load(nodes.front(), i) < 1.0f, i);
    trace_solids(columns, kBrickLength - 1, dimmed, nodes.back());
    fill_between(columns, 0, kBrickLength - 1, nodes);
  }

  HWY_NOINLINE std::shared_ptr<const CloudBrick> make_brick(const CloudBrickKey& key) {
    Nodes nodes;
    if (blocker_ == Blocker::cloud) {
      find_diffused(columns_of(key, 0), nodes);
    } else {
      // The box is grown to take in the corners of every cell that reaches into it.
      find_visibility(columns_of(key, 1.5f), nodes);
    }
    auto brick = std::make_shared<CloudBrick>();
    for (int column = 0; column < kPacketSize; column++) {
      for (int node = 0; node < kBrickLength; node++) {
        brick->shares[column * kBrickLength + node] =
            static_cast<uint16_t>(nodes[node][column] * (CloudBrick::kFull + 0.5f));
      }
    }
    return brick;
  }

  Workspace& work_;
  CloudScratch& scratch_;
  const Cloud& cloud_;
  DistantLight light_;
  Blocker blocker_;
  vec3 across_, over_;
  int first_grid_;
};

}  // namespace

Float grid_cell(const Workspace& work, const Cloud& cloud, Float width) {
  return max(kFinestCell * cloud.size, kPixelsInCell * work.refinement * width);
}

Float grid_spacing(const Cloud& cloud, Float cell) {
  return clamp(cell, kShortestSpacing * cloud.size, kLongestSpacing * cloud.size);
}

void shade_by_grid(Workspace& work, const Cloud& cloud, const DistantLight& light, Blocker blocker,
                   const Points& position, const Floats& width, LaneSet lanes, Floats& share) {
  // A point outside the box is shaded like the place where its ray to the light enters.
  Points entry;
  Floats level;
  Floats blend;
  LaneSet shaded = 0;
  LaneSet blended = 0;
  const Vec3 slopes = slab_slopes(light.direction);
  for (const int i : vectors_in(lanes)) {
    const Vec3 p = load(position, i);
    const auto [enter, exit] =
        within_box(Vec3(cloud.low) - p, Vec3(cloud.high) - p, slopes, 0.0f, work.view.max_distance);
    const LaneSet meeting = lanes_of(enter <= exit, i) & lanes;
    if (meeting == 0) continue;
    // The bits of a float rise with its logarithm, evenly enough for this.
    const Float cells = grid_cell(work, cloud, load(width, i)) * (1 / (kFinestCell * cloud.size));
    const Float detail = clamp(fma(to_float(float_bits(cells)), 0x1p-23f, -127.0f), 0.0f, kGridLevels - 1.0f);
    const Float onward = saturate((fract(detail) - 0.5f) * (1 / kLevelBlend) + 0.5f);
    store(fma(light.direction, enter, p), entry, i);
    store(floor(detail) + floor(onward), level, i);
    store(fract(onward), blend, i);
    shaded |= meeting;
    blended |= lanes_of(fract(onward) > 0.0f, i) & meeting;
  }
  if (shaded == 0) return;

  LightGrid grid(work, cloud, light, blocker);
  Floats fine;
  grid.look_up(entry, level, shaded, fine);
  if (blended != 0) {
    Floats coarse;
    for (const int i : vectors_in(blended)) store(load(level, i) + 1.0f, level, i);
    grid.look_up(entry, level, blended, coarse);
    for (const int i : vectors_in(blended)) store(mix(load(fine, i), load(coarse, i), load(blend, i)), fine, i);
  }
  for (const int i : vectors_in(shaded)) {
    store(load(share, i) * select(load(shaded, i), load(fine, i), 1.0f), share, i);
  }
}

ISOMARCH_LANES_END
