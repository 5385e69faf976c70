// The table of shapes, and the shape tree that comes from it.
#pragma once

#include "field/compile/shape.h"
#include "scene/table/family.h"

namespace isomarch::table {

// A row builds only a node's form; build_shape adds its placement, its material and its children.
using ShapeForm = decltype(Shape::form);

const Table<ShapeForm>& shape_types();
Shape build_shape(const Value& node);

}  // namespace isomarch::table
