// Any bytes as a scene file: it loads and gives worlds, or is refused with SceneError.
#include <cstdint>

#include "scene/scene.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    const auto scene = isomarch::Scene::from_text({reinterpret_cast<const char*>(data), size});
    for (const double seconds : {0.0, 0.7}) scene.world(seconds);
  } catch (const isomarch::SceneError&) {
  }
  return 0;
}
