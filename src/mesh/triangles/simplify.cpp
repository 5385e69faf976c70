#include "mesh/triangles/simplify.h"

#include <atomic>
#include <cmath>
#include <numeric>
#include <utility>

#include "mesh/triangles/fans.h"

namespace isomarch::meshing {
namespace {

// A merge may turn a triangle by 30 degrees. More would let slivers stand up across a curved surface.
constexpr float kLeastCosineOfTurn = 0.866f;
// A triangle's height over its longest side.
constexpr float kLeastAspect = 0.004f;
// A vertex that leaves its triangles' planes by more than this share of its way is giving up a crease or a corner.
constexpr float kSteepWay = 0.4f;
constexpr size_t kMostBlades = 24;
// Threads work on cubes of space, which are first this many cells wide, and 4 times as wide in each later round.
constexpr double kFirstCubeCells = 48;

// A witness speaks for the old surface within this many cells of it.
constexpr float kWitnessRadius = 0.5f;

// The normal at each vertex, or the zero vector on a crease.
std::vector<vec3> smooth_normals(const TriangleMesh& mesh, double cell) {
  constexpr float kLeastAgreement = 0.995f;
  std::vector<vec3> normals(mesh.positions.size(), vec3(0));
  std::vector<float> areas(mesh.positions.size());
  const double per_cell_area = 1 / (cell * cell);
  for (const Triangle& triangle : mesh.triangles) {
    const vec3 doubled = mesh.area_vector(triangle) * per_cell_area;
    const float area = glm::length(doubled);
    for (const uint32_t vertex : triangle) {
      normals[vertex] += doubled;
      areas[vertex] += area;
    }
  }
  for (size_t i = 0; i < normals.size(); i++) {
    const float length = glm::length(normals[i]);
    normals[i] *= length > kLeastAgreement * areas[i] ? 1 / length : 0;
  }
  return normals;
}

// What the threads share. Each touches only the vertices and triangles of its own cube.
struct Simplification {
  TriangleMesh& mesh;
  float per_cell;
  float tolerance;  // in cells, as are all lengths below
  std::vector<vec3> normals;
  Fans fans{mesh};
  std::vector<uint32_t> first_witness = std::vector<uint32_t>(mesh.triangles.size(), kNoIndex);
  std::vector<uint32_t> next_witness = std::vector<uint32_t>(mesh.positions.size());
  // A vertex is `settled` when no merge was possible, and `resting` for the rest of a pass in which its fan changed.
  enum class State : uint8_t { open, resting, settled };
  std::vector<State> state = std::vector<State>(mesh.positions.size(), State::open);
};

float squared_distance_to_segment(const vec3& point, const vec3& from, const vec3& to) {
  const vec3 along = to - from;
  const float share = std::clamp(glm::dot(point - from, along) / std::max(glm::dot(along, along), 1e-30f), 0.0f, 1.0f);
  const vec3 rest = point - from - along * share;
  return glm::dot(rest, rest);
}

// A triangle that a merge would make. Its corners are the origin, `a` and `b`.
struct NewTriangle {
  uint32_t index;
  vec3 a, b, normal;
  std::array<vec3, 3> inward;  // from each side, within the plane

  NewTriangle(uint32_t index, const vec3& a, const vec3& b, const vec3& normal)
      : index(index),
        a(a),
        b(b),
        normal(normal),
        inward{glm::cross(normal, a), glm::cross(b, normal), glm::cross(normal, b - a)} {}

  // Whether the point is over the triangle, and the old surface around it is within the distance.
  bool is_under(const vec3& point, const vec3& its_normal, float distance) const {
    if (std::min({glm::dot(point, inward[0]), glm::dot(point, inward[1]), glm::dot(point - a, inward[2])}) < 0) {
      return false;
    }
    return is_near_plane(point, its_normal, distance);
  }
  // The same for a point that may lie a little beyond a side.
  bool is_beside(const vec3& point, const vec3& its_normal, float distance) const {
    return is_near_plane(point, its_normal, distance) &&
           std::min({squared_distance_to_segment(point, vec3(0), a), squared_distance_to_segment(point, vec3(0), b),
                     squared_distance_to_segment(point, a, b)}) <= distance * distance;
  }
  bool is_near_plane(const vec3& point, const vec3& its_normal, float distance) const {
    const float spare = distance - std::abs(glm::dot(point, normal));
    const vec3 rise = glm::cross(normal, its_normal) * kWitnessRadius;
    return spare >= 0 && glm::dot(rise, rise) <= spare * spare;
  }
};

class Merger {
 public:
  explicit Merger(Simplification& shared) : shared_(shared), mesh_(shared.mesh), fans_(shared.fans) {}

  // A vertex rests once its neighbour has merged, so each pass thins the mesh evenly.
  void run(std::span<const uint32_t> triangles, std::vector<uint32_t> vertices, const std::function<void()>& on_pass) {
    using State = Simplification::State;
    fans_.add(triangles);
    for (size_t before = 0; before != vertices.size();) {
      on_pass();
      before = vertices.size();
      for (uint32_t& vertex : vertices) {
        if (shared_.state[vertex] != State::open) continue;
        if (try_to_merge(vertex)) {
          for (const Blade& blade : fan_) shared_.state[blade.next] = State::resting;
          vertex = kNoIndex;
        } else if (std::ranges::none_of(fan_, [&](const Blade& blade) { return fans_.is_locked(blade.next); })) {
          shared_.state[vertex] = State::settled;
        }
      }
      std::erase(vertices, kNoIndex);
      for (const uint32_t vertex : vertices) {
        if (shared_.state[vertex] == State::resting) shared_.state[vertex] = State::open;
      }
    }
  }

 private:
  vec3 way(uint32_t from, uint32_t to) const {
    return (mesh_.positions[to] - mesh_.positions[from]) * shared_.per_cell;
  }

  // The zero vector if the triangle has no area.
  vec3 normal_of(uint32_t vertex, const Blade& blade) const {
    const vec3 doubled = glm::cross(way(vertex, blade.next), way(vertex, blade.last));
    return doubled * (1 / std::max(glm::length(doubled), 1e-20f));
  }

  bool try_to_merge(uint32_t from) {
    fans_.gather(from, fan_);
    normals_.clear();
    targets_.clear();
    for (const Blade& blade : fan_) {
      normals_.push_back(normal_of(from, blade));
      targets_.emplace_back(glm::length(way(from, blade.next)), blade.next);
    }
    if (!keep_targets_on_border(from)) return false;
    while (!targets_.empty()) {
      const auto nearest = std::ranges::min_element(targets_);
      const auto [length, to] = *nearest;
      targets_.erase(nearest);
      if (!can_merge(from, to, length)) continue;
      for (const Blade& blade : fan_) shared_.first_witness[blade.triangle] = kNoIndex;
      for (const auto& [witness, triangle] : homes_) {
        shared_.next_witness[witness] = std::exchange(shared_.first_witness[triangle], witness);
      }
      fans_.collapse(from, fan_, to);
      return true;
    }
    return false;
  }

  // Colours count as the same within 1 of 16 levels.
  bool look_alike(const Blade& one, const Blade& other) const {
    const Finish &a = mesh_.finishes[one.triangle], &b = mesh_.finishes[other.triangle];
    const auto level = [](uint8_t value) { return value / 16; };
    return a.material == b.material && std::ranges::equal(a.color, b.color, {}, level, level);
  }

  // A vertex on a border between two colours may merge only along it, and only where it is straight.
  bool keep_targets_on_border(uint32_t from) {
    if (mesh_.finishes.empty()) return true;
    if (std::ranges::all_of(fan_, [&](const Blade& blade) { return look_alike(blade, fan_.front()); })) return true;
    std::erase_if(targets_, [&](const auto& target) {
      return look_alike(*std::ranges::find(fan_, target.second, &Blade::next),
                        *std::ranges::find(fan_, target.second, &Blade::last));
    });
    return targets_.size() == 2 &&
           squared_distance_to_segment(vec3(0), way(from, targets_[0].second), way(from, targets_[1].second)) <=
               shared_.tolerance * shared_.tolerance;
  }

  bool can_merge(uint32_t from, uint32_t to, float length) {
    // On a sphere, a chord's end is 4 times as far from the other end's tangent plane as its middle is from the sphere.
    float off_plane = 0;
    for (const vec3& normal : normals_) off_plane = std::max(off_plane, std::abs(glm::dot(normal, way(from, to))));
    if (off_plane > 4 * shared_.tolerance || !shape_new_triangles(from, to)) return false;
    fans_.gather(to, other_fan_);
    if (fan_.size() + other_fan_.size() > kMostBlades + 4 || !fans_.keeps_topology(fan_, to, other_fan_)) return false;
    if (off_plane > kSteepWay * length && !is_as_sharp(to, way(to, from), off_plane)) return false;
    return find_homes(from, to);
  }

  // Whether the opposite merge would leave the planes about as far. Otherwise this one would blunt a corner.
  bool is_as_sharp(uint32_t to, const vec3& back, float off_plane) const {
    return std::ranges::any_of(other_fan_, [&](const Blade& blade) {
      return std::abs(glm::dot(normal_of(to, blade), back)) > 0.9f * off_plane;
    });
  }

  // Fills `new_triangles_`, and returns whether all of them are sound.
  bool shape_new_triangles(uint32_t from, uint32_t to) {
    const auto longest_squared = [](const vec3& a, const vec3& b) {
      return std::max({glm::dot(a, a), glm::dot(b, b), glm::dot(b - a, b - a)});
    };
    new_triangles_.clear();
    for (size_t i = 0; i < fan_.size(); i++) {
      const Blade& blade = fan_[i];
      if (blade.touches(to)) continue;
      const vec3 a = way(to, blade.next), b = way(to, blade.last);
      const vec3 doubled = glm::cross(a, b);
      const float size = glm::length(doubled);
      if (glm::dot(doubled, normals_[i]) <= kLeastCosineOfTurn * size) return false;
      if (const float aspect = size / longest_squared(a, b); aspect < kLeastAspect) {
        const vec3 old_a = way(from, blade.next), old_b = way(from, blade.last);
        if (aspect * longest_squared(old_a, old_b) < glm::length(glm::cross(old_a, old_b))) return false;
      }
      new_triangles_.emplace_back(blade.triangle, a, b, doubled / size);
    }
    return true;
  }

  // Fills `homes_`, and returns whether the vertex and all the witnesses on its fan have found one.
  bool find_homes(uint32_t from, uint32_t to) {
    homes_.clear();
    auto home = new_triangles_.begin();
    const auto find_home = [&](uint32_t witness) {
      const vec3 point = way(to, witness);
      const vec3& normal = shared_.normals[witness];
      const auto is_under = [&](const NewTriangle& each) { return each.is_under(point, normal, shared_.tolerance); };
      const auto is_beside = [&](const NewTriangle& each) { return each.is_beside(point, normal, shared_.tolerance); };
      if (!is_under(*home)) home = std::ranges::find_if(new_triangles_, is_under);
      if (home == new_triangles_.end()) home = std::ranges::find_if(new_triangles_, is_beside);
      if (home == new_triangles_.end()) return false;
      homes_.emplace_back(witness, home->index);
      return true;
    };
    if (!find_home(from)) return false;
    for (const Blade& blade : fan_) {
      for (uint32_t each = shared_.first_witness[blade.triangle]; each != kNoIndex; each = shared_.next_witness[each]) {
        if (!find_home(each)) return false;
      }
    }
    return true;
  }

  Simplification& shared_;
  const TriangleMesh& mesh_;
  Fans& fans_;
  Fan fan_, other_fan_;
  std::vector<vec3> normals_;                        // of the fan's triangles
  std::vector<std::pair<float, uint32_t>> targets_;  // the neighbours, each after its distance
  std::vector<NewTriangle> new_triangles_;
  std::vector<std::pair<uint32_t, uint32_t>> homes_;  // each witness, and the triangle that it goes to
};

// One round. A triangle belongs to a cube if all its vertices do. The vertices of any other are locked.
void merge_in_cubes(Simplification& shared, const Box& box, double side, const Report& report) {
  const TriangleMesh& mesh = shared.mesh;
  // The shift keeps this round's borders away from those of the round before.
  const dvec3 corner = box.low - side / 8;
  const glm::uvec3 counts = glm::uvec3((box.high - corner) / side) + 1U;
  std::vector<uint32_t> cube_of(mesh.positions.size());
  for (size_t i = 0; i < cube_of.size(); i++) {
    const glm::uvec3 at((dvec3(mesh.positions[i]) - corner) / side);
    cube_of[i] = at.x + counts.x * (at.y + counts.y * at.z);
  }

  struct Cube {
    std::vector<uint32_t> triangles, vertices;
  };
  std::vector<Cube> cubes(size_t{counts.x} * counts.y * counts.z);
  std::vector<bool> is_used(mesh.positions.size());
  shared.fans.clear();
  for (uint32_t i = 0; i < mesh.triangles.size(); i++) {
    const Triangle& triangle = mesh.triangles[i];
    if (is_removed(triangle)) continue;
    const bool is_within = cube_of[triangle[0]] == cube_of[triangle[1]] && cube_of[triangle[0]] == cube_of[triangle[2]];
    if (is_within) cubes[cube_of[triangle[0]]].triangles.push_back(i);
    for (const uint32_t vertex : triangle) {
      is_used[vertex] = true;
      if (!is_within) shared.fans.lock(vertex);
    }
  }
  for (uint32_t i = 0; i < is_used.size(); i++) {
    if (is_used[i] && !shared.fans.is_locked(i)) cubes[cube_of[i]].vertices.push_back(i);
  }
  std::erase_if(cubes, [](const Cube& cube) { return cube.vertices.empty(); });

  std::atomic<size_t> done = 0;
  for_each_chunk(cubes.size(), 1, [&](size_t i, size_t /*end*/) {
    Merger(shared).run(cubes[i].triangles, std::move(cubes[i].vertices),
                       [&] { report(static_cast<double>(done) / static_cast<double>(cubes.size())); });
    done++;
  });
}

}  // namespace

void simplify(TriangleMesh& mesh, double tolerance, double cell, const Report& report) {
  const Box box = measures_of(mesh).box;
  Simplification shared{mesh, static_cast<float>(1 / cell), static_cast<float>(std::min(tolerance / cell, 1e6)),
                        smooth_normals(mesh, cell)};
  double left = 1;  // of the work; each round does most of it
  for (double side = kFirstCubeCells * cell;; side *= 4, left /= 3) {
    merge_in_cubes(shared, box, side, stage_of(report, 1 - left, 1 - left / 3));
    if (0.8 * side > largest(box.size())) break;
  }
  compact(mesh);
}

}  // namespace isomarch::meshing
