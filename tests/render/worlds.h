// Small worlds for the renderer's tests, and ways to compare their pictures.
#pragma once

#include <algorithm>
#include <cmath>

#include "field/shapes.h"
#include "render/renderer.h"
#include "texture/lookup/definition.h"

namespace isomarch {

// One sample a pixel, a black background, and white ambient light only.
inline World bare_world(const dvec3& position, const dvec3& target, int width = 160, int height = 120) {
  World world;
  world.image.width = width;
  world.image.height = height;
  world.image.samples = 1;
  world.camera.position = position;
  world.camera.target = target;
  world.background.zenith = world.background.horizon = world.background.ground = vec3(0);
  world.lights = {{Light{.kind = Light::Kind::ambient}}};
  return world;
}

inline int add_material(World& world, const Paint& color) {
  world.materials.push_back({.color = color});
  return static_cast<int>(world.materials.size()) - 1;
}

inline Paint checker(double size, float even, float odd) {
  return {.texture = make_texture({Checker{{vec3(even), vec3(odd)}}, {.size = dvec3(size)}})};
}

// A checkered floor and a blob in the sun, with every length times `scale`, all moved by `shift`.
inline World still_life(double scale = 1, const dvec3& shift = dvec3(0)) {
  World world = bare_world(dvec3(3, 2, 5) * scale + shift, dvec3(0, 0.8, 0) * scale + shift, 150, 100);
  world.background = {};
  world.lights = {{Light{.direction = {-0.5, 0.7, 0.4}}, Light{.kind = Light::Kind::ambient, .radiance = vec3(0.2f)}}};
  world.objects = {
      painted(leaf(HalfSpace{}), add_material(world, checker(0.5, 0.8f, 0.2f))),
      joined(Csg::Kind::unite, 0.2f,
             {leaf(Sphere{0.7f}, {0, 0.7, 0}), leaf(Cuboid{vec3(0.5f), 0.1f}, {0.8, 0.5, 0}, {0, 30, 0})})};
  for (Shape& object : world.objects) object.placement = {.scale = dvec3(scale), .translate = shift};
  return world;
}

inline Frame picture(Isa isa, const World& world, bool prune = true) {
  return Renderer(world, {.isa = isa, .prune = prune}).render();
}

inline bool is_finite(const Frame& frame) {
  return std::ranges::all_of(frame.color, [](const Plane& plane) {
    return std::ranges::all_of(plane, [](float value) { return std::isfinite(value); });
  });
}

struct Errors {
  double largest = 0, rms = 0;
};

inline Errors errors_between(const Frame& a, const Frame& b) {
  Errors errors;
  for (int c = 0; c < 3; c++) {
    for (size_t i = 0; i < a.color[c].size(); i++) {
      const double error = std::abs(a.color[c][i] - b.color[c][i]);
      errors.largest = std::max(errors.largest, error);
      errors.rms += error * error;
    }
  }
  errors.rms = std::sqrt(errors.rms / static_cast<double>(3 * a.color[0].size()));
  return errors;
}

}  // namespace isomarch
