// Scenes written inline, for tests.
#pragma once

#include <string>
#include <vector>

#include "scene/scene.h"

namespace isomarch {

inline World world_of(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return Scene::from_text(text, overrides).world();
}

// What `check` would print; empty for a good scene.
inline std::string mistakes_in(const std::string& text, const std::vector<std::string>& overrides = {}) {
  try {
    Scene::from_text(text, overrides);
  } catch (const SceneError& error) {
    return error.what();
  }
  return "";
}

template <class Form>
const Form& primitive(const Shape& shape) {
  return std::get<Form>(std::get<Primitive>(shape.form));
}

}  // namespace isomarch
