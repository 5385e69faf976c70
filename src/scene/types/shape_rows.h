// The groups of rows that make up the table of shapes.
#pragma once

#include "scene/types/shape_types.h"

namespace isomarch::table {

Group<ShapeForm> primitive_rows();
Group<ShapeForm> fractal_rows();
Group<ShapeForm> swept_rows();
Group<ShapeForm> modifier_rows();
// The CSG operations ("joins" in scene files). `children` gives the family of their operands: shapes or profiles.
Group<ShapeForm> join_rows(const FamilyGetter& children);

const Table<ShapeForm>& profile_types();
Shape build_profile(const Value& node);

}  // namespace isomarch::table
