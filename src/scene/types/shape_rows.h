// The groups of rows that make up the table of shapes.
#pragma once

#include "scene/types/shape_types.h"

namespace isomarch::table {

Group<ShapeForm> primitive_rows();
Group<ShapeForm> fractal_rows();
Group<ShapeForm> wire_rows();
Group<ShapeForm> drawing_rows();
Group<ShapeForm> swept_rows();
Group<ShapeForm> modifier_rows();
Group<ShapeForm> mesh_rows();
// The CSG operations ("joins" in scene files). `children` gives the family of their operands: shapes or profiles.
Group<ShapeForm> join_rows(const FamilyGetter& children);
Group<ShapeForm> shape_loop_rows();
Group<ShapeForm> profile_loop_rows();

// Returns the places of the copies of a `scatter` node.
std::vector<Placement> scatter_copies(const Value& node, const Shape& ground, int count);

const Table<ShapeForm>& profile_types();
Shape build_profile(const Value& node);

}  // namespace isomarch::table
