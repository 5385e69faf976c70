// `isomarch new`: a scene to start from, with the schema beside it for editors.
#include <fmt/core.h>

#include <filesystem>

#include "cli/terminal/console.h"
#include "io/error.h"
#include "io/output_file.h"
#include "scene/bare_files.h"
#include "scene/reference/reference.h"
#include "scene/yaml/spelling.h"

namespace isomarch {
namespace {

constexpr std::string_view kSchemaFile = "isomarch.schema.json";

constexpr std::string_view kStarter = R"(#
# Render this with `isomarch render FILE`; add --watch to render again at each save.
# `isomarch schema --reference box` lists the keys of a box, and likewise of any type.
# +y is up, and angles are in degrees.
version: 1

# Dither hides the bands that 8 bits would leave in a smooth sky.
image: {width: 1280, height: 720, dither: true}

# Leave the camera out, and the objects are framed for you.
camera: {position: [3, 2.2, 5], target: [0, 0.7, 0], fov: 32}

# With no `lights` key there is a good default rig. To take over:
# lights:
#   - {type: sun, direction: [-0.5, 0.7, 0.4], softness: 0.1}
#   - {type: ambient, color: [0.15, 0.18, 0.25]}

# A colour is a linear number or [r, g, b], or sRGB as "#rrggbb" in quotes. A texture may stand for one.
textures:
  tiles: {type: checker, size: 0.5, colors: [0.7, 0.45]}

materials:
  floor: {color: tiles}
  clay: {color: "#d9663d"}

objects:
  - {type: plane, material: floor}

  # The children of a smooth union melt into each other.
  - type: union
    smooth: 0.2
    material: clay
    children:
      - {type: sphere, radius: 0.7, translate: [-0.4, 0.7, 0]}
      - {type: box, size: 1, round: 0.1, rotate: [0, 30, 0], translate: [0.6, 0.5, 0]}

# To animate, give a number of frames, and keyframes in place of any number, vector or colour:
#   radius: {keys: [[0, 0.7], [2, 0.3]], ease: smooth}
# animation: {frames: 48, fps: 24}
)";

ExitStatus run_new(const Arguments& arguments, const std::stop_token& /*stop*/) {
  const std::filesystem::path file = arguments.operands.at(0);
  if (file == "-") {
    print_result(kStarter);
    return ExitStatus::done;
  }
  if (yaml::lower_case(file.extension().native()) == ".json" || table::scene_around(file)) {
    throw InputError(fmt::format("{}: the starter scene is YAML with comments, so name it .yaml", file.native()));
  }
  if (std::error_code ignored; std::filesystem::exists(file, ignored) && !arguments.has("--force")) {
    throw InputError(fmt::format("{}: exists already; --force replaces it", file.native()));
  }
  OutputFile scene(file);
  scene.write(fmt::format("# yaml-language-server: $schema={}\n{}", kSchemaFile, kStarter));
  write_file(file.parent_path() / kSchemaFile, scene_json_schema());
  scene.commit();
  print_note(fmt::format("wrote {}, and {} beside it for your editor", file.native(), kSchemaFile));
  return ExitStatus::done;
}

}  // namespace

Command new_command() {
  return {
      .name = "new",
      .summary = "Write a commented scene to start from",
      .operands = {"FILE", "The scene file to write, or - for standard output"},
      .options = {{"--force", "", "Replace the file if it exists"}},
      .examples = {"new first.yaml"},
      .run = run_new,
  };
}

}  // namespace isomarch
