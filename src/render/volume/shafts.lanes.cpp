#include "render/volume/shafts.lanes.h"

#include <cmath>

#include "render/light/lamp.lanes.h"
#include "render/sampling/henyey_greenstein.lanes.h"
#include "render/volume/air.lanes.h"
#include "render/volume/fog_shadows.h"
#include "render/volume/shadow_map.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// No ray needs nearly so many.
constexpr int kMostStretches = 1000;

// The share of a lamp's radiance that is scattered into the ray by fog that stops all light. The radiance is what a
// white surface shows, so the irradiance is pi times as much.
HWY_INLINE Float turned_into(const View& view, const FogRay& ray, const Vec3& toward_lamp) {
  return kPi * henyey_greenstein(dot(ray.direction, toward_lamp), view.scene.world.fog.anisotropy);
}

// How far along the ray the fog still adds anything: until it is opaque, or has thinned to nothing overhead.
HWY_INLINE Float foggy_length(const View& view, const FogRay& ray) {
  constexpr float kEnough = 10;  // optical depths, or lengths over which the density falls by e
  const Float thinning = view.scene.world.fog.falloff * ray.direction.y;
  const Float if_even = kEnough / max(fog_density(view, ray.origin), 1e-30f);
  const Float change = if_even * thinning;
  const Float to_opaque = select(abs(change) < 0.01f, if_even, -log(1.0f - change) / thinning);
  return min(ray.length, select(change < 0.999f, to_opaque, kEnough / max(thinning, 1e-30f)));
}

// A sun's light is the same all along the ray, so its integral is a closed form.
class SunAlongRay {
 public:
  HWY_INLINE SunAlongRay(const View& view, const Lamp& lamp, const FogRay& ray)
      : start(0.0f),
        end(ray.length),
        view_(view),
        ray_(ray),
        light_(Vec3(lamp.radiance) * turned_into(view, ray, lamp.direction)),
        sideways_(max(length(cross(ray.direction, lamp.direction)), 1e-9f)),
        passed_(1.0f) {}

  // How far the ray goes while it moves across the light by this offset.
  HWY_INLINE Float step(Float /*t*/, Float offset) const { return offset / sideways_; }

  // The stretches must come in order.
  HWY_INLINE Vec3 light_between(Float /*from*/, Float to) {
    const Float before = passed_;
    passed_ = fog_transmittance(view_, ray_.origin, ray_.direction, to);
    return light_ * (before - passed_);
  }

  Float start, end;

 private:
  const View& view_;
  const FogRay& ray_;
  Vec3 light_;
  Float sideways_, passed_;
};

// The light of any other lamp is integrated over the angle at the lamp, which cancels its inverse square (Kulla and
// Fajardo 2012).
class LampAlongRay {
 public:
  HWY_INLINE LampAlongRay(const View& view, const Lamp& lamp, const FogRay& ray)
      : start(0.0f), end(foggy_length(view, ray)), view_(view), lamp_(lamp), ray_(ray) {
    nearest_t_ = dot(Vec3(lamp.position) - ray.origin, ray.direction);
    const Vec3 nearest = fma(ray.direction, nearest_t_, ray.origin - lamp.position);
    gap_ = max(length(nearest), fma(abs(nearest_t_), 1e-5f, 1e-6f * view.camera.scene_size));
    // The glow around a point has no limit, so it is filtered over the pixel. A rectangle's is as wide as that is.
    const Float size = lamp.rectangle ? Float(0.5f * std::sqrt(lamp.rectangle->area()))
                                      : 0.3f * fma(ray.spread, max(nearest_t_, 0.0f), ray.width);
    // A lamp at the eye would white out every pixel, so it is taken to be as far aside as a camera's flash.
    const Float aside = 0.03f * view.camera.scene_size - length(ray.origin - lamp.position);
    blurred_gap_ = length(Vec2(gap_, max(size, aside)));
    const float dark_cosine = lamp.rectangle ? 0 : lamp.dark_cosine;
    if (dark_cosine >= 0) keep_to_cone(nearest, dark_cosine);
  }

  // How far the ray goes while it moves across the light by this angle, or as far as one quadrature can follow the fog.
  HWY_INLINE Float step(Float t, Float angle) const {
    constexpr float kWidestAngle = 0.25f;
    return min(length_of_arc(t, min(angle, kWidestAngle), gap_), (end - start) * (1.0f / 8));
  }

  // By Gauss's rule of two points.
  HWY_INLINE Vec3 light_between(Float from, Float to) const {
    const Float angle =
        atan2(blurred_gap_ * (to - from), fma(from - nearest_t_, to - nearest_t_, square(blurred_gap_)));
    Vec3 sum = vec3(0);
    for (const float share : {0.2113249f, 0.7886751f}) {
      const Float t = min(from + length_of_arc(from, share * angle, blurred_gap_), to);
      const Vec3 point = fma(ray_.direction, t, ray_.origin);
      const Incidence light = incidence(lamp_, point);
      const Float t_per_angle = (square(lamp_.rectangle ? blurred_gap_ : gap_) + square(t - nearest_t_)) / blurred_gap_;
      const Float seen = fog_density(view_, point) * fog_transmittance(view_, ray_.origin, ray_.direction, t);
      sum = fma(light.radiance, t_per_angle * seen * turned_into(view_, ray_, light.direction), sum);
    }
    return sum * (0.5f * angle);
  }

  Float start, end;

 private:
  // The length of ray after `t` that spans this angle at a point `gap` from the ray.
  HWY_INLINE Float length_of_arc(Float t, Float angle, Float gap) const {
    const Vec2 turn = on_circle(angle);
    const Float past = t - nearest_t_;
    return (square(gap) + square(past)) * turn.y / max(gap * turn.x - past * turn.y, 1e-12f * gap);
  }

  // The cosine from the cone's axis is a sinusoid in the angle from the ray's nearest point.
  HWY_INLINE void keep_to_cone(const Vec3& nearest, float cosine) {
    const Vec2 axis(-dot(nearest, lamp_.direction) / gap_, -dot(ray_.direction, lamp_.direction));
    const Float middle = atan2(axis.y, axis.x);
    const Float half = acos(cosine / max(length(axis), 1e-9f));
    const auto t_at = [&](Float angle) HWY_ATTR {
      const Vec2 turn = on_circle(clamp(angle, -0.5f * kPi, 0.5f * kPi));
      return fma(gap_, turn.y / max(turn.x, 1e-12f), nearest_t_);
    };
    start = clamp(t_at(middle - half), 0.0f, end);
    end = clamp(t_at(middle + half), start, end);
  }

  const View& view_;
  const Lamp& lamp_;
  const FogRay& ray_;
  Float nearest_t_, gap_, blurred_gap_;
};

// The change of offset over the next stretch: one span on the map, and off it, as much as cannot reach the map. A ray
// from the eye runs straight along a row, and keeps to the spans' own ends.
HWY_INLINE Float offset_to_cross(const ShadowMap& map, const MapPlace& place, Mask from_eye) {
  constexpr auto kSpan = static_cast<float>(ShadowMap::kSpan);
  constexpr auto kEnd = static_cast<float>(ShadowMap::kColumns);
  const Float column = clamp(place.column, 0.0f, kEnd);
  const Float next = select(from_eye, floor(column * (1 / kSpan) + 1.001f) * kSpan, column + kSpan);
  const Float edge = offset_of_column(map, column);
  const Float within = offset_of_column(map, next) - edge;
  const Float outside = abs(place.offset - edge);
  return select(from_eye & (place.column > kEnd - 0.5f), kInfinity,
                select(from_eye & (place.column < -0.01f), outside, max(within, outside)));
}

// Cuts the ray into stretches, and sums each one's light times its mean visibility.
template <typename Light>
Vec3 sum_stretches(const FogRay& ray, Light light, const std::optional<ShadowMap>& map) {
  Vec3 sum = vec3(0);
  Float t = light.start;
  Mask live = ray.active & (t < light.end);
  const Vec3 origin = map ? ray.origin - map->eye : ray.origin;
  const Mask from_eye = largest(abs(origin)) == 0.0f;
  // The eye itself is in no one row.
  MapPlace from = map ? place_of(*map, fma(ray.direction, max(t, 1e-3f * ray.width), origin)) : MapPlace{};
  for (int count = 0; count < kMostStretches && any(live); count++) {
    const Float step = light.step(t, map ? offset_to_cross(*map, from, from_eye) : Float(kInfinity));
    const Mask before_cloud = t < ray.cloud_t;
    const Float next = min(select(before_cloud, min(t + step, ray.cloud_t), t + step), light.end);
    Float visibility = select(before_cloud, 1.0f, ray.open);
    if (map) {
      const MapPlace to = place_of(*map, fma(ray.direction, next, origin));
      visibility *= visibility_between(*map, from, to, live);
      from = to;
    }
    sum += select(live, light.light_between(t, next) * visibility, vec3(0));
    t = next;
    live &= t < light.end;
  }
  return sum;
}

}  // namespace

Vec3 light_shafts(const View& view, const FogRay& ray) {
  const std::vector<FogShadows>& shadows = fog_shadows_of(view);
  Vec3 sum = vec3(0);
  for (size_t i = 0; i < shadows.size(); i++) {
    const Lamp& lamp = view.lights.lamps[i];
    if (shadows[i].blocked) continue;
    sum += lamp.distant ? sum_stretches(ray, SunAlongRay(view, lamp, ray), shadows[i].map)
                        : sum_stretches(ray, LampAlongRay(view, lamp, ray), shadows[i].map);
  }
  return sum;
}

ISOMARCH_LANES_END
