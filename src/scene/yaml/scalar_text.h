// The text that a YAML scalar stands for, with what libfyaml 0.7 gets wrong in quoted ones put right.
#pragma once

#include <string>
#include <string_view>

struct fy_token;

namespace isomarch::yaml {

// `source` is all that the token's parser was given. A null token is an empty text.
std::string scalar_text(fy_token* token, std::string_view source);

}  // namespace isomarch::yaml
