// A shadow map's coordinates, and how much of a stretch of a ray it shows to be lit.
#pragma once

#include "math/elementary.lanes.h"
#include "math/vector.lanes.h"
#include "render/scene/shadow_map.h"

ISOMARCH_LANES_BEGIN

struct MapPlace {
  Float turn, offset, column, depth, travel;
};

HWY_INLINE Float depth_of(const ShadowMap& map, const Vec3& from_eye) {
  return atan2(length(cross(from_eye, map.axis)), dot(from_eye, map.axis));
}

// How far the light has come: from the lamp, or for a sun, from abreast of the eye.
HWY_INLINE Float travel_of(const ShadowMap& map, const Vec3& from_eye) {
  return map.distant ? -dot(from_eye, map.axis) : length(from_eye - map.axis * map.lamp_distance);
}

// The column is negative short of the first.
HWY_INLINE MapPlace place_of(const ShadowMap& map, const Vec3& from_eye) {
  const Vec2 across(dot(from_eye, map.ahead), dot(from_eye, map.side));
  const Float offset =
      map.distant ? length(across) : atan2(length(across), map.lamp_distance - dot(from_eye, map.axis));
  const Float past = (offset - map.least_offset) / map.knee;
  return {atan2(across.y, across.x), offset, select(past > 0.0f, log(1.0f + past), past) * map.columns_per_log,
          depth_of(map, from_eye), travel_of(map, from_eye)};
}

HWY_INLINE Float offset_of_column(const ShadowMap& map, Float column) {
  return fma(exp(column / map.columns_per_log) - 1.0f, map.knee, map.least_offset);
}

HWY_INLINE float middle_row(const ShadowMap& map) { return 0.5f * static_cast<float>(map.rows - 1); }

HWY_INLINE Float row_of_turn(const ShadowMap& map, Float turn) {
  const Float size = abs(turn);
  const Float rows =
      fma(min(size, map.seen_turn), map.seen_rows_per_turn, max(size - map.seen_turn, 0.0f) * map.unseen_rows_per_turn);
  return middle_row(map) + copysign(rows, turn);
}

HWY_INLINE Float turn_of_row(const ShadowMap& map, Float row) {
  const Float rows = abs(row - middle_row(map));
  const float seen = map.seen_turn * map.seen_rows_per_turn;
  return copysign(min(rows, seen) / map.seen_rows_per_turn + max(rows - seen, 0.0f) / map.unseen_rows_per_turn,
                  row - middle_row(map));
}

// The mean visibility of the lamp between two places, which are at most about a span apart or else off the map.
Float visibility_between(const ShadowMap& map, const MapPlace& from, const MapPlace& to, Mask active);

ISOMARCH_LANES_END
