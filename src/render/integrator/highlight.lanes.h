// The reflected lobe as the `direct` integrator's lamps see it, with specular anti-aliasing (Kaplanyan et al. 2016).
// The GGX lobe is widened by the lamp's size and by the change of the normal across the pixel, so that one sample
// resolves it.
#pragma once

#include "render/material/bsdf.lanes.h"

ISOMARCH_LANES_BEGIN

// Both results are pi times the BRDF times the cosine, for light from the direction `toward`.
class Highlight {
 public:
  HWY_INLINE Highlight(const Bsdf& bsdf, const Rays& rays, float softness, int i)
      : normal_(load(bsdf.normal, i)),
        wo_(-load(rays.direction, i)),
        albedo_(load(bsdf.albedo, i)),
        own_(square(load(bsdf.alpha, i))) {
    const Vec3 dndx = load(bsdf.dndx, i);
    const Vec3 dndy = load(bsdf.dndy, i);
    const Float pixel = 0.25f * (dot(dndx, dndx) + dot(dndy, dndy) + square(load(rays.spread, i)));
    variance_ = own_ + min(pixel + softness * softness / 32, 0.25f) + kLeastAlpha * kLeastAlpha;
    alpha_ = min(sqrt(variance_), 1.0f);
  }

  HWY_INLINE Float alpha() const { return alpha_; }

  HWY_INLINE Float ggx(const Vec3& toward) const {
    return reflected(ggx_d(squared_tilt(normal_, wo_, toward), alpha_), toward);
  }

  // Neither a lamp's size nor a pixel has GGX's long tail, so here their share of the lobe is a Gaussian.
  HWY_INLINE Float short_tailed(const Vec3& toward) const {
    const Float tilt = squared_tilt(normal_, wo_, toward);
    return reflected(mix(exp(-tilt / variance_) / (kPi * variance_), ggx_d(tilt, alpha_), own_ / variance_), toward);
  }

 private:
  HWY_INLINE Float reflected(Float distribution, const Vec3& toward) const {
    return kPi * reflection_pdf(distribution, dot(normal_, wo_), alpha_) * smith_g1(dot(normal_, toward), alpha_) /
           albedo_;
  }

  Vec3 normal_, wo_;
  Float albedo_, own_, variance_, alpha_;
};

ISOMARCH_LANES_END
