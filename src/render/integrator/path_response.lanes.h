// The BSDF's side of multiple importance sampling, which all the lights of the `path` integrator share.
#pragma once

#include "render/integrator/paths.lanes.h"
#include "render/material/bsdf.lanes.h"
#include "render/sampling/henyey_greenstein.lanes.h"

ISOMARCH_LANES_BEGIN

// A lobe narrower than this finds the sky, area lights and glowing shapes by its own rays alone.
inline constexpr float kLeastSampledAlpha = 0.02f;

// A shadow ray cannot find a lamp through glass, and a BSDF sample seldom would. So for a ray that comes through glass
// from a diffuse surface, lamps are widened to this sine of their angular radius, and keep their power.
inline constexpr float kCausticSine = 0.5f;

// A widened lamp fades toward its rim, which stratified samples find with far less noise than an edge. `off_centre` is
// a share of its radius, and the mean over the disc is 1.
HWY_INLINE Float caustic_falloff(Float off_centre) { return 2.0f * max(1.0f - square(off_centre), 0.0f); }

// Whether the rays come from a lobe for which those lights were sampled too.
HWY_INLINE Mask was_sampled_toward_lights(const Paths& paths, int i) {
  const Float source = load(paths.source, i);
  return ((source == kFromDiffuse) | (source == kFromReflection)) & (load(paths.alpha, i) >= kLeastSampledAlpha);
}

HWY_INLINE Float power_heuristic(Float own, Float other) {
  return 1.0f / (1.0f + square(min(other / max(own, 1e-30f), 1e15f)));
}

// The BSDF, evaluated for light from one direction.
struct Response {
  Float cosine;
  Float pdf;    // the pdf of sampling that direction from the reflected lobe
  Float gloss;  // its BRDF times the cosine
};

HWY_INLINE Response response_to(const Vec3& toward, const Interaction& at, const Bsdf& bsdf, int i) {
  // A medium is a diffuse lobe with the phase function in place of cosine / pi.
  if (at.anisotropy)
    return {kPi * henyey_greenstein(dot(load(at.rays.direction, i), toward), *at.anisotropy), 0.0f, 0.0f};
  const Vec3 normal = load(bsdf.normal, i);
  const Mask open =
      load(at.surface.lanes & ~bsdf.glass_from_within, i) & (dot(load(at.surface.patch.normal, i), toward) > 0.0f);
  const Float cosine = select(open, max(dot(normal, toward), 0.0f), 0.0f);
  if (at.material.glossy == 0) return {cosine, 0.0f, 0.0f};
  const Vec3 wo = -load(at.rays.direction, i);
  const Float alpha = load(bsdf.alpha, i);
  const Float pdf = reflection_pdf(ggx_d(squared_tilt(normal, wo, toward), alpha), dot(normal, wo), alpha);
  return {cosine, pdf, pdf * smith_g1(cosine, alpha) / load(bsdf.albedo, i)};
}

// What a light sample of radiance 1 adds, if its direction had this pdf. Each lobe has its own MIS weight.
HWY_INLINE Vec3 weighted_response(const Response& response, Float pdf, const Bsdf& bsdf, int i) {
  const Float matte = response.cosine * (1 / kPi);
  const Float gloss =
      select(load(bsdf.alpha, i) < kLeastSampledAlpha, 0.0f, response.gloss * power_heuristic(pdf, response.pdf));
  const Vec3 sum = fma(load(bsdf.diffuse, i), matte * power_heuristic(pdf, matte), load(bsdf.reflected, i) * gloss);
  return select(pdf > 1e-30f, sum / pdf, vec3(0));
}

ISOMARCH_LANES_END
