// The table of shapes, and the shape tree that comes from it.
#pragma once

#include "field/compile/shape.h"
#include "scene/table/family.h"
#include "world/world.h"

namespace isomarch::table {

// A node's form is the primitive, CSG operation or modifier itself. A row builds only the form; build_shape adds the
// node's placement (its transform), material and children.
using ShapeForm = decltype(Shape::form);

const Table<ShapeForm>& shape_types();
Shape build_shape(const Value& node);

Visibility build_visibility(const Value& object);

}  // namespace isomarch::table
