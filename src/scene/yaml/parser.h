// Text to a tree of nodes, by libfyaml's events. Aliases and `<<` merges are resolved here, within the limits.
#pragma once

#include "scene/yaml/document.h"

namespace isomarch::yaml {

// An empty text gives a null node. Throws Mistake.
Node& parse(Source source, Document& document);

}  // namespace isomarch::yaml
