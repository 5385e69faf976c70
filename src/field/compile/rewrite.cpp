#include "field/compile/rewrite.h"

#include <algorithm>

#include "field/compile/lathe.h"
#include "field/compile/open_cuts.h"
#include "field/compile/spell_out.h"

namespace isomarch {
namespace {

bool may_be_rewritten(const Shape& shape) {
  const Csg* csg = std::get_if<Csg>(&shape.form);
  const auto* modifier = std::get_if<Modifier>(&shape.form);
  return (csg != nullptr && csg->kind == Csg::Kind::subtract) || modifier_in<Revolve>(shape) != nullptr ||
         (modifier != nullptr && makes_copies(*modifier)) || std::ranges::any_of(shape.children, may_be_rewritten);
}

void repair_lathes(std::vector<Shape>& shapes) {
  for (Shape& shape : shapes) {
    repair_lathes(shape.children);
    move_edges_off_axis(shape);
  }
}

}  // namespace

std::optional<std::vector<Shape>> rewritten(std::span<const Shape> objects) {
  if (std::ranges::none_of(objects, may_be_rewritten)) return std::nullopt;
  std::vector<Shape> shapes(objects.begin(), objects.end());
  repair_lathes(shapes);
  open_cuts(shapes);
  spell_out_copies(shapes);
  return shapes;
}

}  // namespace isomarch
