// Everything that one frame shows: a scene at one moment, checked and with its files loaded.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "field/shape.h"
#include "image/frame.h"
#include "texture/texture.h"

namespace isomarch {

struct ImageSettings {
  static constexpr int kAutoSamples = 0;
  int width = 1280;
  int height = 720;
  int samples = kAutoSamples;
  std::optional<int> max_samples;
  float exposure_stops = 0;
  Tonemap tonemap = Tonemap::clamp;
  uint32_t seed = 0;
};

// What is absent is chosen so as to frame the bounded objects.
struct CameraSettings {
  enum class Projection { perspective, orthographic };
  std::optional<dvec3> position;
  std::optional<dvec3> target;
  dvec3 up{0, 1, 0};
  Projection projection = Projection::perspective;
  double fov_degrees = 40;
  std::optional<double> height;
};

struct MarchSettings {
  enum class Normals { tetrahedron, central, forward };
  std::optional<double> max_distance;
  int max_steps = 512;
  float precision = 0.25f;
  Normals normals = Normals::tetrahedron;
};

// A plain colour is a sky whose three colours are equal.
struct Background {
  vec3 zenith{0.22f, 0.38f, 0.72f};
  vec3 horizon{0.72f, 0.79f, 0.88f};
  vec3 ground{0.42f, 0.42f, 0.44f};
};

struct Light {
  enum class Kind { sun, ambient };
  Kind kind = Kind::sun;
  vec3 radiance{1};          // colour times intensity
  dvec3 direction{0, 1, 0};  // toward the light, of any length but 0
  float softness = 0.05f;
  bool shadows = true;
  std::optional<double> shadow_distance;
};

struct Material {
  Paint color{vec3(0.8f)};
  Paint emission{vec3(0)};
};

struct World {
  ImageSettings image;
  CameraSettings camera;
  MarchSettings march;
  Background background;
  std::optional<std::vector<Light>> lights;     // absent: the default rig
  std::vector<Material> materials{Material{}};  // the first is for shapes that are given none
  std::vector<Shape> objects;
  std::vector<std::string> object_names;  // one for each object; empty where it has no name
};

}  // namespace isomarch
