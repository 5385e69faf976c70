#include "field/compile/spell_out.h"

#include <algorithm>
#include <span>
#include <variant>

#include "field/compile/tape.h"

namespace isomarch {
namespace {

// One modifier becomes at most this many nodes, and a large scene grows by at most the second number.
constexpr size_t kMostNodes = 512;
constexpr size_t kMostAddedNodes = 100'000;
// A part is evaluated only for the rays that it was kept for, but a node within one is evaluated for the whole packet.
// There, more copies than this would take longer than finding the nearest.
constexpr size_t kMostNestedCopies = 12;

size_t nodes_in(std::span<const Shape> shapes) {
  size_t count = shapes.size();
  for (const Shape& shape : shapes) count += nodes_in(shape.children);
  return count;
}

// Each returns the placements of the copies, or none if there are more than `most`.
std::vector<Placement> placements_of(const Mirror& mirror, size_t most) {
  std::vector<Placement> copies(1);
  for (int axis = 0; axis < 3; axis++) {
    for (size_t i = 0, count = mirror.axes[axis] ? copies.size() : 0; i < count; i++) {
      copies.push_back(copies[i]);
      copies.back().scale[axis] = -1;
    }
  }
  return copies.size() <= most ? copies : std::vector<Placement>();
}

std::vector<Placement> placements_of(const Ring& ring, size_t most) {
  std::vector<Placement> copies;
  for (int i = 0; i < ring.count && static_cast<size_t>(ring.count) <= most; i++) {
    copies.push_back({.rotate_degrees = {0, 360.0 * i / ring.count, 0}});
  }
  return copies;
}

std::vector<Placement> placements_of(const Repeat& repeat, size_t most) {
  std::vector<Placement> copies(1);
  for (int axis = 0; axis < 3; axis++) {
    if (repeat.spacing[axis] == 0) continue;
    const int count = repeat.count[axis];
    if (count == Repeat::kEndless || copies.size() * count > most) return {};
    std::vector<Placement> rows;
    for (int i = 0; i < count; i++) {
      for (Placement copy : copies) {
        copy.translate[axis] = repeat.spacing[axis] * (i - 0.5 * (count - 1));
        rows.push_back(copy);
      }
    }
    copies = std::move(rows);
  }
  return copies;
}

template <typename Kind>
std::vector<Placement> placements_of(const Kind& /*modifier*/, size_t /*most*/) {
  return {};
}

bool has_material(const Shape& shape) {
  return shape.material != kInheritedMaterial || std::ranges::any_of(shape.children, has_material);
}

bool is_round(const Shape& shape) {
  return primitive_in<Sphere>(shape) != nullptr || primitive_in<Capsule>(shape) != nullptr ||
         primitive_in<Torus>(shape) != nullptr || primitive_in<Ellipsoid>(shape) != nullptr;
}

// Where copies have a face in common, the modifier shows the nearest one's texture, and parts would not be joined into
// one body of glass. The copies are all alike, so only the first needs to be tried against the others.
bool ties_may_show(const Shape& child, std::span<const Placement> copies, bool is_part) {
  if (!has_material(child) && (!is_part || is_round(child))) return false;
  const Box box = bounds_of(child).box;
  const Box first = box.mapped(copies.front().parent_from_local()).grown(1e-4 * std::min(smallest(box.size()), 1e9));
  return std::ranges::any_of(copies.subspan(1), [&](const Placement& copy) {
    return !first.overlap(box.mapped(copy.parent_from_local())).empty();
  });
}

// `is_part` says that only hard unions lie above the shape.
void spell_out(Shape& shape, bool is_part, size_t most_nodes) {
  if (shape.placement.is_uneven()) return;
  if (const auto* modifier = std::get_if<Modifier>(&shape.form); modifier != nullptr && makes_copies(*modifier)) {
    const size_t most = std::min(most_nodes / nodes_in(shape.children), is_part ? most_nodes : kMostNestedCopies);
    const auto copies = std::visit([&](const auto& kind) { return placements_of(kind, most); }, *modifier);
    if (copies.empty() || ties_may_show(shape.children.front(), copies, is_part)) return;
    const std::vector<Shape> child = std::move(shape.children);
    shape.form = Csg{};
    shape.children.clear();
    for (const Placement& placement : copies) shape.children.push_back({Csg{}, child, placement});
    most_nodes /= copies.size();
  }
  const Csg* csg = std::get_if<Csg>(&shape.form);
  if (csg == nullptr || csg->is_whole()) return;
  for (Shape& child : shape.children) spell_out(child, is_part && csg->is_hard_union(), most_nodes);
}

}  // namespace

void spell_out_copies(std::vector<Shape>& objects) {
  const size_t most_nodes = std::min(kMostNodes, kMostAddedNodes / std::max<size_t>(nodes_in(objects), 1));
  for (Shape& object : objects) spell_out(object, true, most_nodes);
}

}  // namespace isomarch
