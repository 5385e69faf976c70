#include "render/integrator/path_lights.lanes.h"

#include <algorithm>
#include <cmath>

#include "math/color.h"
#include "render/integrator/path_response.lanes.h"
#include "render/light/background.lanes.h"
#include "render/light/lamp.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/shadow/rectangle_shadow.lanes.h"
#include "render/volume/air.lanes.h"
#include "render/volume/cloud_march.lanes.h"
#include "render/volume/free_path.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// For a ray that comes through glass from a diffuse surface, a textured sky is blurred by a lobe of this alpha.
// Caustics are thus soft, and have no fireflies.
constexpr float kCausticAlpha = 0.2f;
// And an area light is blurred by this angle.
constexpr float kCausticBlur = 0.15f;
// With up to this many lamps, the camera's hits send a shadow ray to each.
constexpr size_t kFewLamps = 4;

float sine_of_radius(const Lamp& lamp) { return std::max(lamp.softness / std::hypot(lamp.softness, 2.0f), 3e-4f); }

// Weighted reservoir sampling of shadow rays. Each lane keeps one of the rays that it is offered, with probability
// proportional to the light that the ray carries.
class ShadowChoice {
 public:
  HWY_INLINE ShadowChoice(const Interaction& at, const Paths& paths)
      : surface_(at.surface), paths_(paths), in_medium_(at.anisotropy) {
    rays_.lanes = 0;
    rays_.direction = surface_.patch.normal;
    fill(rays_.length, 0);
    fill(total_, 0);
    fill(hue_, vec3(0));
    for (const int i : vectors_in(surface_.lanes)) store(random_pair(paths, Dimension::choice, i).y, random_, i);
  }

  HWY_INLINE void offer(const Vec3& direction, Float length, const Vec3& light, int i) {
    const Float weight = dot(abs(light), kLuminanceWeights);
    const Float total = load(total_, i) + weight;
    const Float chance = weight / max(total, 1e-30f);
    const Float random = load(random_, i);
    const Mask taken = (weight > 1e-30f) & (random < chance);
    // Rescale the random number to 0..1, so that it can serve the next choice too.
    const Float rest = select(taken, random / max(chance, 1e-30f), (random - chance) / max(1.0f - chance, 1e-30f));
    store(clamp(rest, 0.0f, 0.999999f), random_, i);
    store(total, total_, i);
    store(select(taken, light / max(weight, 1e-30f), load(hue_, i)), hue_, i);
    store(select(taken, direction, load(rays_.direction, i)), rays_.direction, i);
    store(select(taken, length, load(rays_.length, i)), rays_.length, i);
    rays_.lanes |= lanes_of(taken, i) & surface_.lanes;
  }

  // Traces the rays that were kept, and starts afresh.
  void settle(Workspace& work, Points& light, bool solids_shadow = true) {
    if (rays_.lanes == 0) return;
    const Patch& patch = surface_.patch;
    Floats visibility;
    if (in_medium_) {
      trace_from_medium(work, solids_shadow, visibility);
    } else {
      find_solid_visibility(work, surface_, rays_, visibility);
      shade_by_clouds(work, patch.position, rays_.direction, rays_.length, patch.width, rays_.lanes, visibility);
    }
    for (const int i : vectors_in(rays_.lanes)) {
      Vec3 arriving = load(hue_, i) * (load(total_, i) * load(visibility, i));
      if (has_scattering_fog(work.view)) {
        arriving = arriving * unscattered_by_fog(work.view, load(patch.position, i), load(rays_.direction, i),
                                                 load(rays_.length, i));
      }
      store(load(light, i) + select(load(rays_.lanes, i), arriving, vec3(0)), light, i);
    }
    rays_.lanes = 0;
    fill(total_, 0);
  }

 private:
  // A path collides many times in a cloud, so a random flight serves it better than a march does.
  void trace_from_medium(Workspace& work, bool solids_shadow, Floats& visibility) {
    const Patch& patch = surface_.patch;
    FlightRandom random;
    for (const int i : vectors_in(rays_.lanes)) {
      const Vec2 pair = random_pair(paths_, Dimension::shadow_flight, i);
      store(pair.x, random.cloud, i);
      store(pair.y, random.fog, i);
    }
    const Floats no_spread{};
    rays_.lanes &= ~stopped_by_clouds(
        work, {patch.position, rays_.direction, rays_.length, patch.width, no_spread, rays_.lanes}, random);
    fill(visibility, 1);
    if (!solids_shadow || rays_.lanes == 0) return;
    // The edge of a shadow is soft on its lit side only, so it is kept well under a pixel wide.
    Floats least;
    for (int i = 0; i < kPacketSize; i += kLanes) store(0.25f * load(patch.width, i), least, i);
    find_midair_visibility(work, patch.position, patch.width, least, rays_, visibility);
  }

  const Surface& surface_;
  const Paths& paths_;
  bool in_medium_;
  ShadowRays rays_;
  Points hue_;  // the kept ray's light over its weight
  Floats total_, random_;
};

void offer_lamp(const Lamp& lamp, const Interaction& at, const Bsdf& bsdf, const Points& on_disc, ShadowChoice& choice,
                Points& light) {
  const float sine = sine_of_radius(lamp);
  for (const int i : vectors_in(at.surface.lanes)) {
    const Incidence centre = incidence(lamp, load(at.surface.patch.position, i));
    const Vec3 local = above_disc(Vec2(load(on_disc.x, i), load(on_disc.y, i)) * sine);
    const Vec3 toward = Basis(centre.direction).to_world(local);
    const Response response = response_to(toward, at, bsdf, i);
    // Weight the glossy part by multiple importance sampling. Diffuse bounces never count a lamp that they meet.
    const Float weight = power_heuristic(local.z / (kPi * sine * sine), response.pdf);
    const Vec3 scattered =
        fma(load(bsdf.diffuse, i), response.cosine, load(bsdf.reflected, i) * (kPi * response.gloss * weight));
    const Vec3 sent = scattered * centre.radiance / local.z;
    if (lamp.shadows || at.anisotropy) {
      choice.offer(toward, centre.distance, sent, i);
    } else {
      store(load(light, i) + sent, light, i);
    }
  }
}

void offer_rectangle(const Lamp& lamp, const Interaction& at, const Bsdf& bsdf, const Paths& paths,
                     ShadowChoice& choice, Points& light) {
  for (const int i : vectors_in(at.surface.lanes)) {
    const Vec3 offset =
        point_on_rectangle(lamp, random_pair(paths, Dimension::lamp, i)) - load(at.surface.patch.position, i);
    const Vec3 toward = normalize(offset);
    const Float pdf = rectangle_pdf(lamp, length(offset), toward);
    const Vec3 scattered = weighted_response(response_to(toward, at, bsdf, i), pdf, bsdf, i);
    const Vec3 sent = select(dot(toward, lamp.direction) > 0.0f, scattered * lamp.radiance, vec3(0));
    if (at.anisotropy) {
      // The ray stops short of any wall in the rectangle's plane.
      const Float short_by = 2.0f * load(at.surface.patch.width, i) / max(dot(toward, lamp.direction), 0.05f);
      choice.offer(toward, max(length(offset) - short_by, 0.0f), sent, i);
    } else if (lamp.shadows) {
      choice.offer(toward, length_to_rectangle(lamp, at.surface, toward, i), sent, i);
    } else {
      store(load(light, i) + sent, light, i);
    }
  }
}

// The light of an area lamp along rays that were sampled from the BSDF.
HWY_INLINE Vec3 rectangle_along(const Lamp& lamp, const Interaction& at, const Paths& paths, Mask caustic, int i) {
  const Vec3 origin = load(at.rays.origin, i);
  const Vec3 direction = load(at.rays.direction, i);
  const Float distance = distance_to_plane(lamp, origin, direction);
  const Mask sampled = was_sampled_toward_lights(paths, i);
  // A wall in the rectangle's own plane does not hide it.
  const Float free = select(load(at.hits.lanes, i), fma(load(at.hits.t, i), 1.001f, load(at.rays.width, i)), kInfinity);
  const Mask clear = (free >= distance) | (sampled & every_lane(!lamp.shadows));
  const Float weight =
      select(sampled, power_heuristic(load(paths.pdf, i), rectangle_pdf(lamp, distance, direction)), 1.0f);
  Float share = select(meets_rectangle(lamp, origin, direction) & clear, weight, 0.0f);
  if (any(caustic)) {
    // A lamp that casts no shadows has already shone through the glass.
    share =
        select(caustic, lamp.shadows ? blurred_rectangle(lamp, origin, direction, kCausticBlur, free) : 0.0f, share);
  }
  return Vec3(lamp.radiance) * share;
}

void offer_sky(const View& view, const Interaction& at, const Bsdf& bsdf, const Paths& paths, ShadowChoice& choice) {
  const vec3 tint = view.lights.total_environment().sky;
  for (const int i : vectors_in(at.surface.lanes)) {
    const SkySample sky = sample_sky(*view.scene.sky->distribution, random_pair(paths, Dimension::sky, i));
    const Response response = response_to(sky.direction, at, bsdf, i);
    const Float matte = response.cosine * (1 / kPi);
    Float gloss = response.gloss * power_heuristic(sky.pdf, response.pdf);
    gloss = select(load(bsdf.alpha, i) < kLeastSampledAlpha, 0.0f, gloss);
    Vec3 mirrored = vec3(1);
    if (view.scene.world.fog.density > 0) {
      mirrored = Vec3(fog_transmittance(view, load(at.surface.patch.position, i), sky.direction, view.max_distance));
    }
    const Vec3 scattered = load(bsdf.diffuse, i) * tint * (matte * power_heuristic(sky.pdf, matte)) +
                           load(bsdf.reflected, i) * select(load(paths.diffused, i) > 0.0f, tint, mirrored) * gloss;
    const Vec3 sent = select(sky.pdf > 1e-30f, scattered * (sky.color / sky.pdf), vec3(0));
    choice.offer(sky.direction, view.max_distance, sent, i);
  }
}

// Returns the background that an escaped ray sees, weighted so as not to count again what sample_lights has found.
Vec3 unsampled_background(const View& view, const Rays& rays, const Paths& paths, Mask escaped, int i) {
  const Float source = load(paths.source, i);
  const Mask tabulated = escaped & was_sampled_toward_lights(paths, i);
  const Mask caustic = escaped & (source == kFromGlass) & (load(paths.diffused, i) > 0.0f);
  const bool mapped = view.scene.sky && view.scene.sky->distribution;
  const Mask sharp = mapped ? escaped & !tabulated & !caustic : escaped;
  Vec3 color = any(sharp) ? background_color(view.scene.world.background, rays, i, sharp) : vec3(0);
  if (mapped && any(tabulated)) {
    const SkySample sky = sky_sample_toward(*view.scene.sky->distribution, load(rays.direction, i));
    color = select(tabulated, sky.color * power_heuristic(load(paths.pdf, i), sky.pdf), color);
  }
  if (mapped && any(caustic)) {
    color =
        select(caustic, prefiltered_sky(view.scene.sky->prefiltered, load(rays.direction, i), kCausticAlpha), color);
  }
  return color;
}

}  // namespace

void sample_lights(Workspace& work, const Interaction& at, const Bsdf& bsdf, const Paths& paths, Points& light) {
  const View& view = work.view;
  const std::vector<Lamp>& lamps = view.lights.lamps;
  const bool mapped = view.scene.sky && view.scene.sky->distribution;
  if (lamps.empty() && !mapped) return;
  // The camera's rays are never queued, so they are all of a packet or none of it.
  const bool each_lamp = paths.depth[0] == 0 && lamps.size() <= kFewLamps;
  ShadowChoice choice(at, paths);
  Points on_disc;
  for (const int i : vectors_in(lamps.empty() ? 0 : at.surface.lanes)) {
    store(above_disc(sample_disc(random_pair(paths, Dimension::lamp, i))), on_disc, i);
  }
  for (const Lamp& lamp : lamps) {
    // A medium always shades itself, or each of a path's many collisions would add the lamp's whole light.
    const bool through_solids = at.anisotropy && !lamp.shadows;
    if (through_solids) choice.settle(work, light);
    if (lamp.rectangle) {
      offer_rectangle(lamp, at, bsdf, paths, choice, light);
    } else {
      offer_lamp(lamp, at, bsdf, on_disc, choice, light);
    }
    if (each_lamp || through_solids) choice.settle(work, light, !through_solids);
  }
  if (mapped) offer_sky(view, at, bsdf, paths, choice);
  choice.settle(work, light);
}

Vec3 lamps_along(const View& view, const Interaction& at, const Paths& paths, int i) {
  const Float source = load(paths.source, i);
  const Mask reflected = source == kFromReflection;
  const Mask caustic = (source == kFromGlass) & (load(paths.diffused, i) > 0.0f) & !load(at.hits.inside, i);
  Vec3 sum = vec3(0);
  if (!any(source > 0.0f)) return sum;
  const Vec3 direction = load(at.rays.direction, i);
  for (const Lamp& lamp : view.lights.lamps) {
    if (lamp.rectangle) sum += rectangle_along(lamp, at, paths, caustic, i);
    if (lamp.rectangle || !any(reflected | caustic)) continue;
    const Incidence centre = incidence(lamp, load(at.rays.origin, i));
    const float own_sine = sine_of_radius(lamp);
    const Float sine = select(caustic, Float(std::max(own_sine, kCausticSine)), own_sine);
    const Float cosine = dot(direction, centre.direction);
    const Mask clear = (!load(at.hits.lanes, i)) | (load(at.hits.t, i) >= centre.distance);
    const Float off_centre = length(cross(direction, centre.direction)) / sine;
    // A lamp that casts no shadows has already shone through the glass.
    const Mask seen =
        (cosine > 0.0f) & (off_centre < 1.0f) & (lamp.shadows ? clear & (reflected | caustic) : reflected);
    const Float weight = select(caustic, caustic_falloff(off_centre),
                                power_heuristic(load(paths.pdf, i), cosine / (kPi * square(sine))));
    sum += select(seen, centre.radiance * (weight / square(sine)), vec3(0));
  }
  return sum;
}

Vec3 sky_along(const View& view, const Rays& rays, const Paths& paths, Mask escaped, int i) {
  // As under `direct`, mirrors show the background, but only environment lights illuminate diffuse surfaces.
  const EnvironmentLight environment = view.lights.total_environment();
  const Mask diffused = load(paths.diffused, i) > 0.0f;
  const Mask shows = environment.sky != vec3(0) ? escaped : escaped & !diffused;
  const Vec3 background = select(shows, unsampled_background(view, rays, paths, shows, i), vec3(0));
  return select(diffused, background * environment.sky + environment.uniform, background);
}

ISOMARCH_LANES_END
