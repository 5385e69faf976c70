#include "mesh/contour/sign_grid.h"

#include <atomic>
#include <numeric>

#include "mesh/contour/octree.h"

namespace isomarch::meshing {
namespace {

constexpr size_t kBricksToChunk = 64;

// The points of one word of a brick that have x = 0, x = 7, y = 0 and y = 7.
constexpr uint64_t kLowX = 0x0101010101010101, kHighX = kLowX << 7U, kLowY = 0xFF, kHighY = kLowY << 56U;

uint64_t key_of_brick(const ivec3& at) {
  constexpr uint64_t kSpan = 1 << 21;
  return ((at.z + kSpan / 2) * kSpan + at.y + kSpan / 2) * kSpan + at.x + kSpan / 2;
}

void read_brick(FieldReader& reader, const Lattice& lattice, SignGrid::Brick& brick) {
  const ivec3& at = brick.at;
  const vec3 centre = centre_of_bricks(lattice, at);
  reader.focus({&centre, 1}, radius_of_bricks(lattice));
  std::array<vec3, kBrickSide> diagonal;
  for (int i = 0; i < kBrickSide; i++) diagonal[i] = lattice.point(at * kBrickSide + i);
  Points slice;
  for (int lane = 0; lane < kPacketSize; lane++) {
    slice.x[lane] = diagonal[lane % kBrickSide].x;
    slice.y[lane] = diagonal[lane / kBrickSide].y;
  }
  for (int z = 0; z < kBrickSide; z++) {
    std::ranges::fill(slice.z.lane, diagonal[z].z);
    const Signs signs = reader.signs(slice, kPacketSize);
    brick.inside[z] = signs.inside;
    brick.beside[z] = signs.beside;
  }
}

// The points of a brick that differ from one of their six neighbours, as far as those have been read.
BrickBits points_at_surface(const SignGrid& grid, const SignGrid::Brick& brick) {
  const BrickBits& own = brick.inside;
  BrickBits found{};
  for (int z = 0; z < kBrickSide; z++) {
    const uint64_t along_x = (own[z] ^ own[z] >> 1U) & ~kHighX, along_y = (own[z] ^ own[z] >> 8U) & ~kHighY;
    found[z] = along_x | along_x << 1U | along_y | along_y << 8U | (own[z] ^ own[std::max(z - 1, 0)]) |
               (own[z] ^ own[std::min(z + 1, kBrickSide - 1)]);
  }
  const auto compare = [&](const ivec3& step, int turn, uint64_t face) {
    const SignGrid::Brick* other = grid.find(brick.at + step);
    if (other == nullptr) return;
    for (int z = 0; z < kBrickSide; z++) found[z] |= (own[z] ^ std::rotl(other->inside[z], turn)) & face;
  };
  compare({-1, 0, 0}, -7, kLowX);
  compare({1, 0, 0}, 7, kHighX);
  compare({0, -1, 0}, 8, kLowY);
  compare({0, 1, 0}, -8, kHighY);
  if (const auto* other = grid.find(brick.at - unit_step(2))) found.front() |= own.front() ^ other->inside.back();
  if (const auto* other = grid.find(brick.at + unit_step(2))) found.back() |= own.back() ^ other->inside.front();
  return found;
}

}  // namespace

SignGrid::SignGrid(FieldReaders& readers, const Lattice& lattice, const std::vector<ivec3>& seeds,
                   const Report& report) {
  index_.reserve(seeds.size() * 2);
  for (const ivec3& at : seeds) add(at);
  std::atomic<size_t> done = 0;
  for (size_t read = 0; read < bricks_.size();) {
    for_each_chunk(bricks_.size() - read, kBricksToChunk, [&](size_t first, size_t end) {
      FieldReader& reader = readers.local();
      for (size_t i = read + first; i < read + end; i++) read_brick(reader, lattice, bricks_[i]);
      report(static_cast<double>(done += end - first) / static_cast<double>(bricks_.size()));
    });

    // A new brick may show a crossing in itself, or between itself and an older one.
    std::vector<const Brick*> changed;
    for (size_t i = read; i < bricks_.size(); i++) {
      changed.push_back(&bricks_[i]);
      for (int side = 0; side < 6 && read > 0; side++) {
        const Brick* other = find(bricks_[i].at + unit_step(side / 2) * (side % 2 * 2 - 1));
        if (other != nullptr && other < &bricks_[read]) changed.push_back(other);
      }
    }
    const auto check = [&](size_t first, size_t end, std::vector<ivec3>& missing) {
      for (size_t i = first; i < end; i++) find_missing_neighbours(*changed[i], missing);
    };
    read = bricks_.size();
    for (const ivec3& at : collect_from_chunks<ivec3>(changed.size(), 4 * kBricksToChunk, check)) add(at);
  }
}

const SignGrid::Brick* SignGrid::find(const ivec3& at) const {
  const auto found = index_.find(key_of_brick(at));
  return found == index_.end() ? nullptr : &bricks_[found->second];
}

bool SignGrid::is_inside(const ivec3& point) const {
  const ivec3 within = point & (kBrickSide - 1);
  return has_lane(find((point - within) / kBrickSide)->inside[within.z], within.x + kBrickSide * within.y);
}

void SignGrid::add(const ivec3& at) {
  if (index_.try_emplace(key_of_brick(at), bricks_.size()).second) bricks_.push_back({at, {}, {}});
}

// A point at the surface needs the 26 points around it.
void SignGrid::find_missing_neighbours(const Brick& brick, std::vector<ivec3>& missing) const {
  const BrickBits points = points_at_surface(*this, brick);
  const uint64_t in_any_slice = std::reduce(points.begin(), points.end(), uint64_t{0}, std::bit_or());
  if (in_any_slice == 0) return;
  const std::array<uint64_t, 3> toward_x{kLowX, kAllLanes, kHighX}, toward_y{kLowY, kAllLanes, kHighY};
  const std::array<uint64_t, 3> toward_z{points.front(), in_any_slice, points.back()};
  for (int i = 0; i < 27; i++) {
    const ivec3 way(i % 3, i / 3 % 3, i / 9);
    const ivec3 at = brick.at + way - 1;
    if ((toward_x[way.x] & toward_y[way.y] & toward_z[way.z]) != 0 && find(at) == nullptr) missing.push_back(at);
  }
}

}  // namespace isomarch::meshing
