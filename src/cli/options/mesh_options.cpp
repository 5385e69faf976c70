#include "cli/options/mesh_options.h"

#include <fmt/core.h>

#include "cli/options/scene_options.h"
#include "cli/options/sweep_options.h"
#include "io/limits.h"

namespace isomarch {
namespace {

std::optional<Box> read_bounds(const Arguments& arguments) {
  const std::vector<double> parts = arguments.numbers("--bounds", 6);
  if (parts.empty()) return std::nullopt;
  const Box box{{parts[0], parts[1], parts[2]}, {parts[3], parts[4], parts[5]}};
  if (smallest(box.size()) <= 0) arguments.refuse("--bounds", "X0, Y0 and Z0 must be less than X1, Y1 and Z1");
  if (largest(glm::max(-box.low, box.high)) > limits::kMagnitude) {
    arguments.refuse("--bounds", fmt::format("the limit of a coordinate is {:g}", limits::kMagnitude));
  }
  return box;
}

}  // namespace

std::vector<Option> mesh_options() {
  std::vector<Option> overrides = override_options();
  std::erase_if(overrides, [](const Option& option) { return option.name == "--size" || option.name == "--samples"; });
  return joined({
      {
          {"--output", "FILE", "stl, obj, ply, 3mf or glb. {scene} is the scene's name (default: {scene}.stl)"},
          {"--resolution", "N", "Cells along the longest side of the solid, or of --bounds (default: 256)"},
          {"--cell", "SIZE", "The side of a cell, instead of --resolution; thinner walls may get holes"},
          {"--tolerance", "LENGTH", "Merge triangles while the surface stays within this distance (default: 0, none)"},
          {"--bounds", "X0,Y0,Z0,X1,Y1,Z1", "Cut the solid to this box, and close the cut; endless objects are kept"},
          {"--object", "NAME", "Only the top-level object of this name; may be repeated"},
          {"--up", "y|z", "The file's upward axis; z suits slicers (default: y, which leaves coordinates unchanged)"},
      },
      overrides,
      {sweep_option(), time_option()},
      engine_options(),
      {
          {"--stats", "FILE", "Write times, counts, volume and area as JSON; - is standard output"},
          {"--quiet", "", "No progress, no notes and no summary"},
      },
  });
}

meshing::MeshOptions read_mesh_options(const Arguments& arguments) {
  arguments.exclude("--cell", "--resolution");
  if (arguments.has("--up") && !arguments.says("--up", "y") && !arguments.says("--up", "z")) {
    arguments.refuse("--up", "expected y or z");
  }
  const RenderOptions engine = read_render_options(arguments);
  meshing::MeshOptions options{.cell = arguments.number("--cell"),
                               .bounds = read_bounds(arguments),
                               .tolerance = arguments.number("--tolerance").value_or(0),
                               .isa = engine.isa,
                               .prune = engine.prune};
  options.resolution = arguments.integer("--resolution", 1, limits::kMeshResolution).value_or(options.resolution);
  if (options.cell && (*options.cell <= 0 || *options.cell > limits::kMagnitude)) {
    arguments.refuse("--cell", fmt::format("expected a length above 0, and at most {:g}", limits::kMagnitude));
  }
  if (options.tolerance < 0) arguments.refuse("--tolerance", "expected a length of 0 or more");
  return options;
}

}  // namespace isomarch
