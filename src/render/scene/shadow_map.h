// Where in the fog a lamp's light arrives: an epipolar shadow map (Baran et al. 2010), traced through the field.
//
// Take the line from the eye to the lamp as an axis. Any half-plane that is hinged on it holds whole rays of the camera
// and whole rays of the light, so a ray of the camera needs just one row of the map. A point has three coordinates:
//
//   row     which half-plane it is in; from its `turn` about the axis
//   column  which of the light's rays it is on; from its `offset`, which is the distance from the axis for a sun, and
//           the angle from the axis at the lamp for any other
//   depth   the angle at the eye from the lamp to the point. It grows along a ray of the light, and is constant along
//           one of the camera.
//
// Rows are a few pixels apart, and columns widen with distance as pixels do. So the map fits any scale of scene.
#pragma once

#include <tbb/collaborative_call_once.h>

#include <array>
#include <optional>
#include <vector>

#include "math/box.h"

namespace isomarch {

struct ShadowMap {
  static constexpr int kColumns = 512;
  static constexpr int kStride = kColumns + 1;
  // A span is this many columns, which a ray can often pass at once.
  static constexpr int kSpan = 16;
  static constexpr int kSpans = kColumns / kSpan;
  static constexpr int kWideRows = 24;
  static constexpr float kOpen = 4;  // a depth beyond all others

  vec3 eye;
  vec3 axis, ahead, side;  // toward the lamp; a turn of 0; a quarter turn
  bool distant;
  float lamp_distance;  // from the eye, unless the lamp is `distant`
  float pixel_angle;
  float pixel_width;   // at the camera's target
  Box solids, clouds;  // around what casts shadows

  // Turns up to `seen_turn` either way are in the picture. The others serve reflections, and have fewer rows.
  float seen_turn;
  float seen_rows_per_turn, unseen_rows_per_turn;
  int rows;  // an odd number; the first and the last are both half a turn
  // The column of an offset is columns_per_log x log(1 + (offset - least_offset) / knee).
  float least_offset, knee, columns_per_log;

  // For each row and column: the depth at which a solid stops the light; and how far toward the next column that
  // solid's outline lies, or 1 if its surface goes on.
  std::vector<float> depth, outline;
  // For each row and span, the least and the greatest depth. The `narrow` ones hold up to the next row. The `wide` ones
  // hold for kWideRows rows and one span to each side.
  struct DepthBounds {
    std::vector<float> least, greatest;
  };
  DepthBounds narrow, wide;
  // For every second row and each span: the share of the light that clouds stop, and that share times how far the
  // light has travelled where they begin and end. Empty without clouds.
  std::vector<float> opacity, cloud_top, cloud_bottom;

  int cloud_rows() const { return rows / 2 + 1; }
};

struct FogShadows {
  bool blocked = false;          // the lamp is behind an endless plane
  std::optional<ShadowMap> map;  // absent if nothing else casts a shadow
};

// Few views need these, so the first threads that do make them together.
struct LazyFogShadows {
  tbb::collaborative_once_flag made;
  std::vector<FogShadows> of_lamps;
};

}  // namespace isomarch
