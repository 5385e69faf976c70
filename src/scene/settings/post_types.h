// The table of post-processing filters, which run over the finished frame.
#pragma once

#include <vector>

#include "post/post.h"
#include "scene/table/family.h"

namespace isomarch::table {

const Table<PostFilter>& post_types();

// Builds a filter from each node in the list. The list may be absent.
std::vector<PostFilter> build_post(const Value& list);

}  // namespace isomarch::table
