// Warnings of a view that is valid, but surely not what was meant. Scene::warnings has those about colours.
#pragma once

#include <string>
#include <vector>

#include "batch/job/shot.h"

namespace isomarch {

// `renderer` shows one of the shot's frames. A doubt counts only if it holds throughout the shot, since the sun may
// rise and a subject may come into view. Each is "file:line:column: key.path: cause".
std::vector<std::string> doubts_about_view(const Shot& shot, const Renderer& renderer);

}  // namespace isomarch
