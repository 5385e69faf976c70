// The kinds of pattern, each with its own parameters. A pattern is a texture without its mapping and filtering. Lengths
// are in cells: a cell is the unit square of the pattern's coordinates.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "math/isa.h"
#include "texture/image/image_pattern.h"
#include "texture/texture.h"

namespace isomarch {

using ColorPair = std::array<vec3, 2>;

// The next five patterns tile the plane. In each, the first colour is the foreground and the second the background.
struct Checker {
  ColorPair colors{vec3(1), vec3(0)};  // even cell, odd cell
};

struct Stripes {
  ColorPair colors{vec3(1), vec3(0)};
  float width = 0.5f;  // from u = 0
};

struct GridLines {
  ColorPair colors{vec3(1), vec3(0)};
  float width = 0.1f;  // centred on whole values of u and v
};

struct Dots {
  ColorPair colors{vec3(1), vec3(0)};
  float radius = 0.3f;  // at most 0.5, about the middle of each cell
};

// A brick with its mortar is 1 long.
struct Bricks {
  ColorPair colors{vec3(1), vec3(0)};
  float height = 1 / 3.0f;
  float mortar = 0.04f;
  float stagger = 0.5f;  // the shift of every second row along u
  float variation = 0;   // each brick is darker by a random share of this
  uint32_t seed = 0;
};

// The first colour at 0 and the second from 1 on, along u or with the distance from the origin.
struct Gradient {
  enum class Form { linear, radial };
  ColorPair colors{vec3(0), vec3(1)};
  Form form = Form::linear;
};

// A sum of noise octaves, or a figure (marble, wood) that such a sum perturbs. The colours are those at 0 and at 1.
struct Noise {
  enum class Kind { smooth, ridged, voronoi_distance, voronoi_edges, voronoi_cells, marble, wood };
  Kind kind = Kind::smooth;
  int octaves = 1;
  float gain = 0.5f;
  float lacunarity = 2;
  uint32_t seed = 0;
  ColorPair colors{vec3(0), vec3(1)};

  bool figured() const { return kind == Kind::marble || kind == Kind::wood; }
};

struct Combination {
  enum class Operation { mix, multiply, add };
  Operation operation = Operation::mix;
  Paint a, b;
  Paint amount{vec3(0.5f)};  // for mix
};

struct Ramp {
  struct Stop {
    float at = 0;
    vec3 color{0};
  };
  Paint input;
  std::vector<Stop> stops;  // in rising order; two at one place make a step
  TexturePtr table;         // a texture to use in place of the stops; it is read along u, at v = 1/2

  // Whether the colour changes within less than kSharpRamp somewhere, so that its edges need filtering.
  bool steep() const {
    return std::ranges::adjacent_find(stops, [](const Stop& a, const Stop& b) {
             return b.at - a.at < kSharpRamp && a.color != b.color;
           }) != stops.end();
  }
  static constexpr float kSharpRamp = 0.1f;
};

// Domain warping: `texture` is looked up at uvw + amount * by, where `by` is another texture's value.
struct Warp {
  Paint texture, by;
  float amount = 0.25f;

  // Returns the matrix that turns the value of `by` into a shift of the operands' coordinates.
  mat3 shift_matrix(const mat3& space_from_uvw, bool flat) const {
    return mat3(space_from_uvw[0], space_from_uvw[1], flat ? vec3(0) : space_from_uvw[2]) * amount;
  }
};

// A measure of the surface itself.
struct SurfaceMeasure {
  enum class Kind { orbit, slope, height };
  Kind kind = Kind::height;
};

// The interface of a pattern that is computed outside this library, such as a GLSL function. It gives only point
// samples, so it is filtered by supersampling.
class PointPattern {
 public:
  virtual ~PointPattern() = default;
  // Whether it takes (x, y, z) and not (u, v).
  virtual bool solid() const = 0;
  // Each array is three runs of `count` numbers, one run to a component, and `count` is the number of lanes of `isa`.
  // Only the points whose bit is set in `active` matter. Any thread may call this.
  virtual void evaluate(Isa isa, int count, uint32_t active, const float* points, float* colors) const = 0;
};

struct External {
  std::shared_ptr<const PointPattern> function;
};

using Pattern = std::variant<Checker, Stripes, GridLines, Dots, Bricks, Gradient, Noise, Combination, Ramp, Warp,
                             SurfaceMeasure, External, ImagePattern>;

inline bool is_tiled(const Pattern& pattern) {
  return std::holds_alternative<Checker>(pattern) || std::holds_alternative<Stripes>(pattern) ||
         std::holds_alternative<GridLines>(pattern) || std::holds_alternative<Dots>(pattern) ||
         std::holds_alternative<Bricks>(pattern);
}

}  // namespace isomarch
