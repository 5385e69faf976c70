#include "field/triangles/ear_clipping.h"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

namespace isomarch::triangles {
namespace {

// An ear is a convex corner whose triangle holds no other corner. The one with the shortest cut goes first, which keeps
// the triangles of a bent polygon close to its outline.
class EarClipper {
 public:
  explicit EarClipper(std::vector<dvec3> points) : points_(std::move(points)), links_(points_.size()) {
    const auto count = static_cast<uint32_t>(points_.size());
    for (uint32_t i = 0; i < count; i++) {
      links_[i] = {(i + count - 1) % count, (i + 1) % count};
      normal_ += area_vector({points_[0], points_[i], points_[links_[i].next]});
    }
    for (uint32_t i = 0; i < count; i++) {
      if (turn(links_[i].previous, i, links_[i].next) <= 0) reflex_.push_back(i);
    }
    // Testing the ears takes quadratic time. Without the test triangles may overlap, but with opposite signs.
    constexpr size_t kMostTests = 200'000'000;
    if (reflex_.size() * count > kMostTests) reflex_.clear();
    for (uint32_t i = 0; i < count; i++) offer(i);
  }

  // Removes the best ear, or failing that any corner, and returns its triangle.
  Corners clip() {
    while (std::get<uint64_t>(offers_.top()) != links_[std::get<uint32_t>(offers_.top())].offer) offers_.pop();
    const uint32_t tip = std::get<uint32_t>(offers_.top());
    const Link link = links_[tip];
    links_[tip].offer = 0;
    links_[link.previous].next = link.next;
    links_[link.next].previous = link.previous;
    offer(link.previous);
    offer(link.next);
    return {link.previous, tip, link.next};
  }

 private:
  struct Link {
    uint32_t previous = 0, next = 0;
    uint64_t offer = 1;  // the number of this corner's latest offer; 0 once it is clipped
  };

  double turn(uint32_t a, uint32_t b, uint32_t c) const {
    return glm::dot(normal_, area_vector({points_[a], points_[b], points_[c]}));
  }

  bool is_ear(uint32_t a, uint32_t b, uint32_t c) const {
    return turn(a, b, c) > 0 && std::ranges::none_of(reflex_, [&](uint32_t i) {
             const dvec3& p = points_[i];
             return links_[i].offer != 0 && p != points_[a] && p != points_[b] && p != points_[c] &&
                    turn(c, a, i) >= 0 && turn(a, b, i) >= 0 && turn(b, c, i) >= 0;
           });
  }

  void offer(uint32_t tip) {
    Link& link = links_[tip];
    link.offer = ++offers_made_;
    const double cut = glm::distance(points_[link.previous], points_[link.next]);
    offers_.emplace(is_ear(link.previous, tip, link.next), -cut, tip, link.offer);
  }

  std::vector<dvec3> points_;
  std::vector<Link> links_;
  std::vector<uint32_t> reflex_;
  dvec3 normal_{0};
  std::priority_queue<std::tuple<bool, double, uint32_t, uint64_t>> offers_;
  uint64_t offers_made_ = 1;
};

}  // namespace

template <typename Vertex>
void clip_ears(const std::vector<Vertex>& vertices, std::span<const uint32_t> polygon, std::vector<Corners>& faces) {
  const auto at = [&](size_t i) { return dvec3(vertices[polygon[i]]); };
  if (polygon.size() < 3) return;
  if (polygon.size() == 3) return faces.push_back({polygon[0], polygon[1], polygon[2]});
  if (polygon.size() == 4) {
    // Files hold millions of these. The diagonal must be one that leaves both halves facing the same way.
    const size_t from = glm::dot(area_vector({at(0), at(1), at(2)}), area_vector({at(0), at(2), at(3)})) > 0 ? 0 : 1;
    faces.push_back({polygon[from], polygon[from + 1], polygon[from + 2]});
    faces.push_back({polygon[from], polygon[from + 2], polygon[(from + 3) % 4]});
    return;
  }
  std::vector<dvec3> points(polygon.size());
  for (size_t i = 0; i < points.size(); i++) points[i] = at(i);
  EarClipper clipper(std::move(points));
  for (size_t left = polygon.size(); left >= 3; left--) {
    const Corners ear = clipper.clip();
    faces.push_back({polygon[ear[0]], polygon[ear[1]], polygon[ear[2]]});
  }
}

template void clip_ears(const std::vector<vec3>&, std::span<const uint32_t>, std::vector<Corners>&);
template void clip_ears(const std::vector<dvec3>&, std::span<const uint32_t>, std::vector<Corners>&);

}  // namespace isomarch::triangles
