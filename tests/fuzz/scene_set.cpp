// Each line of any bytes as a --set on one scene: it loads and gives a world, or is refused with SceneError.
#include <cstdint>
#include <sstream>

#include "scene/scene.h"

namespace {

constexpr const char* kScene = R"(
camera:
materials: {clay: &clay {color: {type: checker}}, lamp: {<<: *clay, emission: 1}}
shapes: {ball: {type: sphere, radius: {keys: [[0, 1], [1, 2]]}}}
objects:
  - &box {type: box, name: crate, size: [1, 2, 3], material: clay}
  - {type: union, children: [*box, ball, {<<: *box, round: 0.1}]}
)";

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::istringstream lines(std::string(data, data + size));
  std::vector<std::string> overrides;
  for (std::string line; std::getline(lines, line);) overrides.push_back(line);
  try {
    isomarch::Scene::from_text(kScene, overrides).world(0.7);
  } catch (const isomarch::SceneError&) {
  }
  return 0;
}
