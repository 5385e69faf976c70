#include "field/triangles/repair/boundary.h"

#include <tbb/concurrent_vector.h>
#include <tbb/parallel_for.h>

#include <utility>

#include "field/triangles/repair/cuts.h"

namespace isomarch::triangles {
namespace {

// Which side of a triangle is outside the solid; or, for one that others meet, that it is judged piece by piece.
enum class Outside : uint8_t { front, back, neither_or_both, varies };

class BoundaryFinder {
 public:
  BoundaryFinder(const Surface& closed, const BoxTree& tree, const Shells& shells, double tolerance)
      : closed_(closed),
        tree_(tree),
        shells_(shells),
        tolerance_(tolerance),
        outsides_(closed.size(), Outside::front) {}

  void judge_cut_triangles(std::span<const uint32_t> patches) {
    const auto gap = static_cast<float>(tolerance_);
    tree_.for_each_neighbourhood(closed_, gap, [&](uint32_t face, std::span<const uint32_t> near) {
      const Corners& own = closed_.faces[face];
      const auto is_own = [&](uint32_t v) { return v == own[0] || v == own[1] || v == own[2]; };
      CutTriangle triangle(closed_.triangle(face), tolerance_);
      for (const uint32_t other : near) {
        const bool adjoins = patches[other] == patches[face] && std::ranges::any_of(closed_.faces[other], is_own);
        if (!adjoins) triangle.meet(closed_.triangle(other), shells_.of_face[other]);
      }
      if (triangle.is_met()) judge_pieces(face, triangle);
    });
  }

  // A stretch of triangles that nothing cuts is all on the boundary or all buried, so its largest speaks for it.
  void judge_whole_triangles(const Edges& edges) {
    Groups stretches(closed_.size());
    edges.for_each([&](const Edge& edge) {
      const auto is_whole = [&](uint32_t face) { return outsides_[face] != Outside::varies; };
      if (edge.faces.size() == 2 && std::ranges::all_of(edge.faces, is_whole)) {
        stretches.join(edge.faces[0], edge.faces[1]);
      }
    });
    std::vector<uint32_t> firsts;
    std::vector<std::pair<float, uint32_t>> speakers(closed_.size());
    for (uint32_t face = 0; face < closed_.size(); face++) {
      const uint32_t first = stretches.find(face);
      if (first == face && outsides_[face] != Outside::varies) firsts.push_back(face);
      speakers[first] = std::max(speakers[first], {static_cast<float>(closed_.area(face)), face});
    }
    tbb::parallel_for(size_t{0}, firsts.size(), [&](size_t i) {
      const Triangle speaker = closed_.triangle(speakers[firsts[i]].second);
      outsides_[firsts[i]] = outside_of(speaker, CutTriangle(speaker, tolerance_).normal());
    });
    for (uint32_t face = 0; face < closed_.size(); face++) outsides_[face] = outsides_[stretches.find(face)];
  }

  std::optional<Surface> boundary() const {
    if (std::ranges::count(outsides_, Outside::front) == std::ssize(outsides_) && kept_pieces_.empty()) return {};
    Surface surface{closed_.vertices, {}};
    for (uint32_t face = 0; face < closed_.size(); face++) {
      const Corners& c = closed_.faces[face];
      if (outsides_[face] == Outside::front) surface.faces.push_back(c);
      if (outsides_[face] == Outside::back) surface.faces.push_back({c[0], c[2], c[1]});
    }
    // The threads' order must not show in the result.
    std::vector<const KeptPieces*> sorted;
    for (const KeptPieces& kept : kept_pieces_) sorted.push_back(&kept);
    std::ranges::sort(sorted, {}, &KeptPieces::face);
    for (const KeptPieces* kept : sorted) {
      for (const Triangle& triangle : kept->triangles) surface.add(triangle);
    }
    return surface;
  }

 private:
  struct KeptPieces {
    uint32_t face;
    std::vector<Triangle> triangles;
  };

  static dvec3 middle_of(std::span<const dvec3> polygon) {
    dvec3 sum(0);
    for (const dvec3& corner : polygon) sum += corner;
    return sum / static_cast<double>(polygon.size());
  }

  Outside outside_of(std::span<const dvec3> polygon, const dvec3& normal) const {
    const int front = tree_.winding_number(closed_, middle_of(polygon) + normal * tolerance_);
    if (front > 0) return Outside::neither_or_both;  // the number only grows toward a face's back
    const int back = tree_.winding_number(closed_, middle_of(polygon) - normal * tolerance_);
    return (front == 0) == (back == 0) ? Outside::neither_or_both : front == 0 ? Outside::front : Outside::back;
  }

  // Whether a piece of a triangle lies in some shell that does not cut it, so that its other cuts do not matter.
  bool is_swallowed(uint32_t face, const dvec3& in_front, std::span<const CutTriangle::Cut> cuts) const {
    std::vector<uint32_t> cutting{shells_.of_face[face]};
    for (const CutTriangle::Cut& cut : cuts) cutting.push_back(cut.shell);
    if (std::ranges::any_of(cutting, [&](uint32_t shell) { return shells_.list[shell].is_cavity; })) return false;
    const auto is_whole = [&](uint32_t other) { return std::ranges::count(cutting, shells_.of_face[other]) == 0; };
    return tree_.winding_number(closed_, in_front, is_whole) > 0;
  }

  void judge_pieces(uint32_t face, const CutTriangle& triangle) {
    outsides_[face] = Outside::varies;
    KeptPieces kept{face, {}};
    const auto keep = [&](const CutTriangle::Piece& piece) {
      for (size_t i = 2; i < piece.size(); i++) kept.triangles.push_back({piece[0], piece[i - 1], piece[i]});
    };
    std::vector<CutTriangle::Piece> uncut;
    bool is_all_front = true;
    const auto is_dropped = [&](const CutTriangle::Piece& piece, std::span<const CutTriangle::Cut> cuts) {
      const bool swallowed = is_swallowed(face, middle_of(piece) + triangle.normal() * tolerance_, cuts);
      is_all_front &= !swallowed;
      return swallowed;
    };
    for (CutTriangle::Piece& piece : triangle.pieces(is_dropped, uncut)) {
      const Outside outside = outside_of(piece, triangle.normal());
      is_all_front &= outside == Outside::front;
      if (outside == Outside::back) std::ranges::reverse(piece);
      if (outside != Outside::neither_or_both) keep(piece);
    }
    // A wall too many does less harm than a hole.
    std::ranges::for_each(uncut, keep);
    if (is_all_front) kept.triangles = {closed_.triangle(face)};
    kept_pieces_.push_back(std::move(kept));
  }

  const Surface& closed_;
  const BoxTree& tree_;
  const Shells& shells_;
  double tolerance_;
  std::vector<Outside> outsides_;
  tbb::concurrent_vector<KeptPieces> kept_pieces_;
};

}  // namespace

std::optional<Surface> find_boundary(const Surface& closed, const Edges& edges, const BoxTree& tree,
                                     std::span<const uint32_t> patches, const Shells& shells, double tolerance) {
  BoundaryFinder finder(closed, tree, shells, tolerance);
  finder.judge_cut_triangles(patches);
  finder.judge_whole_triangles(edges);
  return finder.boundary();
}

}  // namespace isomarch::triangles
