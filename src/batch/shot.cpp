#include "batch/shot.h"

#include <fmt/format.h>

#include <utility>

#include "math/affine.h"

namespace isomarch {
namespace {

void orbit(CameraSettings& camera, double degrees) {
  if (degrees == 0) return;  // The first frame is then exactly the scene's own picture.
  const dmat3 turn = rotation({0, degrees, 0});
  camera.position = *camera.target + turn * (*camera.position - *camera.target);
  camera.up = turn * camera.up;
}

void spin(Shape& shape, double degrees) {
  if (degrees == 0) return;
  Shape table{.form = Join{}};
  table.placement = {.rotate_degrees = {0, degrees, 0}, .translate = std::exchange(shape.placement.translate, {})};
  table.children.push_back(std::move(shape));
  shape = std::move(table);
}

void spin_named(World& world, const std::string& name, double degrees) {
  bool found = false;
  std::vector<std::string> names;
  for (size_t index = 0; index < world.objects.size(); index++) {
    names.push_back(world.object_names[index].empty() ? std::to_string(index) : world.object_names[index]);
    if (names.back() != name) continue;
    spin(world.objects[index], degrees);
    found = true;
  }
  if (!found) {
    throw InputError(fmt::format("--spin {}: no object has that name; there are: {}", name, fmt::join(names, ", ")));
  }
}

}  // namespace

World Shot::world(int frame, double frames_later) const {
  const double moment = frame + frames_later;
  World world = scene.world(seconds ? *seconds + frames_later / scene.fps() : moment / scene.fps());
  if (!turntable) return world;

  // A camera that the scene leaves open is placed before the turn, so that it does not follow it.
  world.camera = framed_camera(world);
  const double degrees = 360 * moment / turntable->frames;
  turntable->spin ? spin_named(world, *turntable->spin, degrees) : orbit(world.camera, degrees);
  return world;
}

RenderOptions Shot::in_motion(int frame, RenderOptions options) const {
  options.world_after = [shot = *this, frame](double frames) { return shot.world(frame, frames); };
  return options;
}

}  // namespace isomarch
