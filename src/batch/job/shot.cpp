#include "batch/job/shot.h"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "math/affine.h"
#include "world/framing.h"

namespace isomarch {
namespace {

void orbit(CameraSettings& camera, double degrees) {
  if (degrees == 0) return;  // The first frame is then exactly the scene's own picture.
  const dmat3 turn = rotation({0, degrees, 0});
  camera.position = *camera.target + turn * (*camera.position - *camera.target);
  camera.up = turn * camera.up;
}

void put_on_table(Shape& shape, double degrees) {
  Shape table{.form = Csg{}};
  table.placement = {.rotate_degrees = {0, degrees, 0}, .translate = std::exchange(shape.placement.translate, {})};
  table.children.push_back(std::move(shape));
  shape = std::move(table);
}

// Turns each outermost shape of that name. The names that are met on the way are added to `names`.
void spin_within(Shape& shape, const std::string& name, double degrees, std::set<std::string>& names) {
  if (!shape.name.empty()) {
    names.insert(shape.name);
    if (shape.name == name) return put_on_table(shape, degrees);
  }
  for (Shape& child : shape.children) spin_within(child, name, degrees, names);
}

void spin(std::vector<Shape>& objects, const std::string& name, double degrees) {
  std::set<std::string> names;
  for (Shape& object : objects) spin_within(object, name, degrees, names);
  if (names.contains(name)) return;
  for (size_t index = 0; index < objects.size(); index++) {
    if (std::to_string(index) == name) return put_on_table(objects[index], degrees);
  }
  const std::string choices =
      names.empty() ? "none has a `name`" : fmt::format("the names are {}", fmt::join(names, ", "));
  throw InputError(fmt::format("--spin {}: no object has that name or index; {}", name, choices));
}

}  // namespace

World Shot::world(int frame, double frames_later) const {
  const double moment = frame + frames_later;
  World world = scene.world(seconds ? *seconds + frames_later / scene.fps() : moment / scene.fps());
  if (!turntable) return world;

  // A camera that the scene leaves open is placed before the turn, so that it does not follow it.
  world.camera = framed_camera(world);
  const double degrees = 360 * moment / turntable->frames;
  turntable->spin ? spin(world.objects, *turntable->spin, degrees) : orbit(world.camera, degrees);
  return world;
}

RenderOptions Shot::in_motion(int frame, RenderOptions options) const {
  options.world_after = [shot = *this, frame](double frames) { return shot.world(frame, frames); };
  return options;
}

}  // namespace isomarch
