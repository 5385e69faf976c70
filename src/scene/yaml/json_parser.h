// JSON to the same tree that YAML gives. Programs write their large scenes as JSON, for which libfyaml would hold
// every token in memory at once: it cannot tell until the last bracket that the whole text is not one key.
#pragma once

#include "scene/yaml/document.h"

namespace isomarch::yaml {

// Null when the text is not a JSON object, or uses YAML's merge key. Throws Mistake past a limit.
Node* parse_json(const Source& source, Document& document);

}  // namespace isomarch::yaml
