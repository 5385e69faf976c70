// The table of filters over the finished frame.
#pragma once

#include <vector>

#include "post/post.h"
#include "scene/table/family.h"

namespace isomarch::table {

const Table<PostFilter>& post_types();

// Of a list of nodes, which may be absent.
std::vector<PostFilter> build_post(const Value& list);

}  // namespace isomarch::table
