// `isomarch render`: a scene to a picture, or to an animation's frames.
#include "cli/options/request_options.h"
#include "cli/run/run.h"

namespace isomarch {
namespace {

ExitStatus run_render(const Arguments& arguments, const std::stop_token& stop) {
  arguments.exclude("--time", "--frames");
  return run_request(read_request(arguments), arguments, stop);
}

}  // namespace

Command render_command() {
  return {
      .name = "render",
      .summary = "Render a scene to a picture, or an animation to frames or a video",
      .operands = {"SCENE", "The scene file, or - for standard input"},
      .options = request_options(),
      .examples = {"render scenes/hello.yaml", "render scene.yaml -o big.jpg --size 3840x2160 --resume",
                   "render scene.yaml --set camera.fov=30 --set objects.1.radius=2",
                   "render part.yaml --param holes=3 --sweep width=60,80,100 -o 'part-{width}.png'",
                   "render scene.yaml --size 640x360 --watch", "render film.yaml -o 'frames/####.exr' --frames 24-47"},
      .run = run_render,
  };
}

}  // namespace isomarch
