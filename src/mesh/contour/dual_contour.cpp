#include "mesh/contour/dual_contour.h"

#include <fmt/core.h>

#include <atomic>
#include <bit>
#include <utility>

#include "io/error.h"
#include "io/limits.h"
#include "mesh/contour/cell_loops.h"
#include "mesh/contour/octree.h"
#include "mesh/contour/vertex_placement.h"

namespace isomarch::meshing {
namespace {

// A brick has the cells whose lowest corners are its points. So it looks at a window of 9 x 9 x 9 points, which reaches
// into the 7 bricks after it. Each cell makes the quads around its three highest edges, whose other cells lie there
// too.
constexpr int kWindowSide = kBrickSide + 1;
constexpr int kWindowPoints = kWindowSide * kWindowSide * kWindowSide;
constexpr std::array kWindowStride{1, kWindowSide, kWindowSide* kWindowSide};
constexpr size_t kContouredTogether = 32;

constexpr int highest_edge(int axis) { return 4 * axis + 3; }
int window_index(const ivec3& at) { return at.x + kWindowSide * (at.y + kWindowSide * at.z); }

// A place outside its cell is taken if it is this near the surface, in cells.
constexpr float kOnSurface = 0.05f;
// The share of the way to the middle of its edge by which a crossing's anchor is moved.
constexpr float kAnchorPull = 0.2f;

struct SurfaceCell {
  glm::vec<3, uint8_t> at;  // within the brick
  uint16_t signs;           // with kFlipped
  uint16_t first_vertex;    // among the brick's
};

// What one brick adds to the mesh.
struct BrickSurface {
  std::vector<SurfaceCell> cells;
  size_t first_vertex = 0, vertices = 0, first_quad = 0, quads = 0;
};

bool is_crossed(const CellLoops& loops, int edge) { return (loops.edges[loops.of_edge[edge]] >> edge & 1) != 0; }

// Calls visit(k) for each set bit k.
template <typename Visit>
void for_each_bit(unsigned bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
}

// The signs in a brick's window, as rows along x.
class Window {
 public:
  Window(const SignGrid& grid, const ivec3& brick) : grid_(grid), first_point_(brick * kBrickSide) {
    for (int k = 0; k < 8; k++) {
      const ivec3 step = corner_offset(k);
      const SignGrid::Brick* source = grid.find(brick + step);
      if (source == nullptr) continue;
      const unsigned used = step.x == 0 ? 0xFF : 1;
      for (int z = 0; z < (step.z == 0 ? kBrickSide : 1); z++) {
        for (int y = 0; y < (step.y == 0 ? kBrickSide : 1); y++) {
          Row& row = rows_[z + kBrickSide * step.z][y + kBrickSide * step.y];
          row.inside |= (source->inside[z] >> kBrickSide * y & used) << kBrickSide * step.x;
          row.known |= used << kBrickSide * step.x;
        }
      }
    }
  }

  BrickSurface find_cells() const {
    const CellLoopTable& table = cell_loop_table();
    BrickSurface surface;
    std::array<SurfaceCell, size_t{kBrickSide} * kBrickSide * kBrickSide> cells;
    auto* next = cells.begin();
    for (int z = 0; z < kBrickSide; z++) {
      for (int y = 0; y < kBrickSide; y++) {
        const Row &a = rows_[z][y], &b = rows_[z][y + 1], &c = rows_[z + 1][y], &d = rows_[z + 1][y + 1];
        const unsigned known = a.known & b.known & c.known & d.known;
        const unsigned any = a.inside | b.inside | c.inside | d.inside, all = a.inside & b.inside & c.inside & d.inside;
        for_each_bit(known & known >> 1U & (any | any >> 1U) & ~(all & all >> 1U), [&](int x) {
          CellSigns signs = (a.inside >> x & 3U) | (b.inside >> x & 3U) << 2U | (c.inside >> x & 3U) << 4U |
                            (d.inside >> x & 3U) << 6U;
          if (const int face = table[signs].doubled_face; face >= 0 && is_doubled_beyond({x, y, z}, face)) {
            signs += kFlipped;
          }
          *next++ = {{x, y, z}, static_cast<uint16_t>(signs), static_cast<uint16_t>(surface.vertices)};
          surface.vertices += table[signs].count;
          for (int axis = 0; axis < 3; axis++) surface.quads += is_crossed(table[signs], highest_edge(axis));
        });
      }
    }
    surface.cells.assign(cells.begin(), next);
    return surface;
  }

 private:
  struct Row {
    unsigned inside = 0, known = 0;
  };

  // Whether one loop of the cell on the other side of the face crosses it twice.
  bool is_doubled_beyond(const ivec3& cell, int face) const {
    const ivec3 beyond = first_point_ + cell + unit_step(face / 2) * (face % 2 * 2 - 1);
    CellSigns signs = 0;
    for (int k = 0; k < 8; k++) signs |= grid_.is_inside(beyond + corner_offset(k)) ? 1U << k : 0;
    return cell_loop_table()[signs].doubled_face == (face ^ 1);
  }

  const SignGrid& grid_;
  ivec3 first_point_;
  std::array<std::array<Row, kWindowSide>, kWindowSide> rows_{};
};

// Reads the field for a brick's vertices, and for the normals of its quads. Its own geometry is in cells, from the
// brick's first point.
class VertexMaker {
 public:
  VertexMaker(FieldReader& reader, const Lattice& lattice, const dvec3& tape_origin, Contour& out)
      : reader_(reader), lattice_(lattice), tape_origin_(tape_origin), out_(out) {
    for (int edge = 0; edge < kCellEdges; edge++) {
      edge_slots_[edge] = 3 * window_index(corner_offset(first_corner_of_edge(edge))) + edge / 4;
    }
  }

  void make(const ivec3& brick, const BrickSurface& surface) {
    corner_ = lattice_.origin + dvec3(brick * kBrickSide) * lattice_.cell;
    for (int i = 0; i < kWindowSide; i++) diagonal_[i] = lattice_.point(brick * kBrickSide + i);
    const vec3 centre = diagonal_[kBrickSide / 2];
    reader_.focus({&centre, 1}, radius_of_bricks(lattice_) + kFarthestPlace * static_cast<float>(lattice_.cell));
    list_edges(surface);
    cross_edges();

    const CellLoopTable& table = cell_loop_table();
    size_t vertex = surface.first_vertex, quad = surface.first_quad;
    doubtful_.clear();
    for (const SurfaceCell& cell : surface.cells) {
      const CellLoops& loops = table[cell.signs];
      const uint16_t* numbers = &edge_numbers_[3 * window_index(cell.at)];
      for (int loop = 0; loop < loops.count; loop++, vertex++) {
        std::array<const Crossing*, kCellEdges> around;
        size_t count = 0;
        for_each_bit(loops.edges[loop], [&](int edge) { around[count++] = &crossings_[numbers[edge_slots_[edge]]]; });
        const VertexPlaces places = place_vertex({around.data(), count}, cell.at);
        out_.mesh.positions[vertex] = in_world(places.safe);
        // The sharpest comes last, and so has the last word.
        for (int i = places.sharper_count - 1; i >= 0; i--) doubtful_.push_back({vertex, places.sharper[i]});
      }
      for (int axis = 0; axis < 3; axis++) {
        const int edge = highest_edge(axis);
        if (is_crossed(loops, edge)) out_.facing[quad++] = Direction(crossings_[numbers[edge_slots_[edge]]].normal);
      }
    }
    confirm_doubtful_places();
  }

 private:
  struct Edge {
    glm::vec<3, uint8_t> inner, outer;
  };
  struct DoubtfulPlace {
    size_t vertex;
    vec3 place;
  };
  static constexpr uint16_t kUnlisted = 0xFFFF;

  dvec3 in_tape(const vec3& place) const { return corner_ + dvec3(place) * lattice_.cell; }
  vec3 in_world(const vec3& place) const { return tape_origin_ + in_tape(place); }
  vec3 lattice_point(const ivec3& at) const { return {diagonal_[at.x].x, diagonal_[at.y].y, diagonal_[at.z].z}; }

  void list_edges(const BrickSurface& surface) {
    const CellLoopTable& table = cell_loop_table();
    edges_.clear();
    edge_numbers_.fill(kUnlisted);
    for (const SurfaceCell& cell : surface.cells) {
      const std::array<uint16_t, 4>& loops = table[cell.signs].edges;
      uint16_t* numbers = &edge_numbers_[3 * window_index(cell.at)];
      for_each_bit(loops[0] | loops[1] | loops[2] | loops[3], [&](int edge) {
        if (numbers[edge_slots_[edge]] != kUnlisted) return;
        numbers[edge_slots_[edge]] = static_cast<uint16_t>(edges_.size());
        const int corner = first_corner_of_edge(edge);
        const ivec3 low = ivec3(cell.at) + corner_offset(corner), high = low + unit_step(edge / 4);
        edges_.push_back((cell.signs >> corner & 1) != 0 ? Edge{low, high} : Edge{high, low});
      });
    }
  }

  void cross_edges() {
    crossings_.resize(edges_.size());
    const double per_cell = 1 / lattice_.cell;
    for (size_t first = 0; first < edges_.size(); first += kPacketSize) {
      const auto count = static_cast<int>(std::min<size_t>(kPacketSize, edges_.size() - first));
      for (int i = 0; i < count; i++) {
        inner_.set(i, lattice_point(edges_[first + i].inner));
        outer_.set(i, lattice_point(edges_[first + i].outer));
      }
      SurfacePoints found;
      reader_.cross_edges(inner_, outer_, count, found);
      for (int i = 0; i < count; i++) {
        const vec3 position = (dvec3(found.position[i]) - corner_) * per_cell;
        const vec3 middle = (vec3(edges_[first + i].inner) + vec3(edges_[first + i].outer)) * 0.5f;
        crossings_[first + i] = {position, found.normal[i], position + (middle - position) * kAnchorPull};
      }
    }
  }

  void confirm_doubtful_places() {
    for (size_t first = 0; first < doubtful_.size(); first += kPacketSize) {
      const auto count = static_cast<int>(std::min<size_t>(kPacketSize, doubtful_.size() - first));
      for (int i = 0; i < count; i++) inner_.set(i, in_tape(doubtful_[first + i].place));
      Floats distance;
      Points direction;
      reader_.measure(inner_, count, distance, direction);
      for (int i = 0; i < count; i++) {
        const auto& [vertex, place] = doubtful_[first + i];
        if (std::abs(distance[i]) < kOnSurface * lattice_.cell) out_.mesh.positions[vertex] = in_world(place);
      }
    }
  }

  FieldReader& reader_;
  const Lattice& lattice_;
  const dvec3& tape_origin_;
  Contour& out_;
  dvec3 corner_{0};                           // the brick's first point
  std::array<vec3, kWindowSide> diagonal_{};  // the window's points (i, i, i)
  // Each point of the window has three slots, for the edges that start at it. They hold indices into `edges_`.
  std::array<uint16_t, size_t{3} * kWindowPoints> edge_numbers_{};
  std::array<int, kCellEdges> edge_slots_{};  // from the first slot of a cell's lowest corner
  std::vector<Edge> edges_;
  std::vector<Crossing> crossings_;
  std::vector<DoubtfulPlace> doubtful_;
  Points inner_{}, outer_{};
};

// Cuts a quad along its shorter diagonal, unless that makes a much thinner triangle than the other, or turns one over.
std::array<Triangle, 2> split_quad(const std::array<uint32_t, 4>& quad, const TriangleMesh& mesh, const vec3& normal,
                                   float per_cell) {
  const vec3& origin = mesh.positions[quad[0]];
  const vec3 b = (mesh.positions[quad[1]] - origin) * per_cell, c = (mesh.positions[quad[2]] - origin) * per_cell,
             d = (mesh.positions[quad[3]] - origin) * per_cell;
  const auto area = [&](const vec3& u, const vec3& v) { return glm::dot(glm::cross(u, v), normal); };
  const float abc = area(b, c), acd = area(c, d), abd = area(b, d);
  const float least_by_ac = std::min(abc, acd), least_by_bd = std::min(abd, abc + acd - abd);
  const bool is_close = std::min(least_by_ac, least_by_bd) > 0.25f * std::max(least_by_ac, least_by_bd);
  // The margin lets all the squares of a flat face choose alike, whatever their rounding.
  if (is_close ? glm::dot(c, c) < 1.01f * glm::dot(d - b, d - b) : least_by_ac > least_by_bd) {
    return {{{quad[0], quad[1], quad[2]}, {quad[0], quad[2], quad[3]}}};
  }
  return {{{quad[0], quad[1], quad[3]}, {quad[1], quad[2], quad[3]}}};
}

void make_triangles(const SignGrid& grid, std::span<const BrickSurface> surfaces, size_t brick, float per_cell,
                    Contour& out) {
  const CellLoopTable& table = cell_loop_table();
  struct WindowCell {
    const CellLoops* loops;
    uint32_t first_vertex;
  };
  std::array<WindowCell, kWindowPoints> window;  // only the cells that the surface crosses are set, or read
  for (int k = 0; k < 7; k++) {
    const SignGrid::Brick* source = grid.find(grid.bricks()[brick].at + corner_offset(k));
    if (source == nullptr) continue;
    const BrickSurface& surface = surfaces[source - grid.bricks().data()];
    const ivec3 shift = corner_offset(k) * kBrickSide;
    for (const SurfaceCell& cell : surface.cells) {
      const ivec3 at = ivec3(cell.at) + shift;
      if (at.z >= kWindowSide) break;
      if (at.x >= kWindowSide || at.y >= kWindowSide) continue;
      window[window_index(at)] = {&table[cell.signs], static_cast<uint32_t>(surface.first_vertex + cell.first_vertex)};
    }
  }

  size_t quad = surfaces[brick].first_quad;
  for (const SurfaceCell& cell : surfaces[brick].cells) {
    const WindowCell* own = &window[window_index(cell.at)];
    for (int axis = 0; axis < 3; axis++) {
      const int edge = highest_edge(axis);
      if (!is_crossed(*own->loops, edge)) continue;
      // Counter-clockwise, as seen from the edge's high end.
      const int u = kWindowStride[(axis + 1) % 3], v = kWindowStride[(axis + 2) % 3];
      const auto vertex = [&](int step, int its_edge) {
        return own[step].first_vertex + own[step].loops->of_edge[its_edge];
      };
      std::array<uint32_t, 4> corners{vertex(0, edge), vertex(u, edge - 1), vertex(u + v, edge - 3),
                                      vertex(v, edge - 2)};
      if ((cell.signs >> first_corner_of_edge(edge) & 1) == 0) std::swap(corners[1], corners[3]);
      const auto halves = split_quad(corners, out.mesh, out.facing[quad].vector(), per_cell);
      out.mesh.triangles[2 * quad] = halves[0];
      out.mesh.triangles[2 * quad + 1] = halves[1];
      quad++;
    }
  }
}

}  // namespace

Contour dual_contour(FieldReaders& readers, const Lattice& lattice, const dvec3& tape_origin, const SignGrid& grid,
                     const Report& report) {
  const std::vector<SignGrid::Brick>& bricks = grid.bricks();
  std::vector<BrickSurface> surfaces(bricks.size());
  for_each_chunk(bricks.size(), kContouredTogether, [&](size_t first, size_t end) {
    report(0);
    for (size_t i = first; i < end; i++) surfaces[i] = Window(grid, bricks[i].at).find_cells();
  });
  size_t vertices = 0, quads = 0;
  for (BrickSurface& surface : surfaces) {
    surface.first_vertex = std::exchange(vertices, vertices + surface.vertices);
    surface.first_quad = std::exchange(quads, quads + surface.quads);
  }
  if (2 * quads > limits::kMeshTriangles) {
    throw InputError(
        fmt::format("the surface is too large for so small a cell: it needs {} triangles, and the limit is {}",
                    2 * quads, limits::kMeshTriangles));
  }

  Contour contour;
  contour.mesh.positions.resize(vertices);
  contour.mesh.triangles.resize(2 * quads);
  contour.facing.resize(quads);
  std::atomic<size_t> done = 0;
  for_each_chunk(bricks.size(), kContouredTogether, [&](size_t first, size_t end) {
    VertexMaker maker(readers.local(), lattice, tape_origin, contour);
    for (size_t i = first; i < end; i++) {
      if (surfaces[i].vertices > 0) maker.make(bricks[i].at, surfaces[i]);
    }
    report(static_cast<double>(done += end - first) / static_cast<double>(bricks.size()));
  });
  for_each_chunk(bricks.size(), kContouredTogether, [&](size_t first, size_t end) {
    report(1);
    for (size_t i = first; i < end; i++) {
      if (surfaces[i].quads > 0) make_triangles(grid, surfaces, i, static_cast<float>(1 / lattice.cell), contour);
    }
  });
  return contour;
}

}  // namespace isomarch::meshing
