// Two integrals over the GGX lobe, by roughness and by the view's cosine.
#pragma once

#include <array>
#include <memory>

#include "math/isa.h"

namespace isomarch {

// Rows go by the roughness and columns by the root of the cosine, each from 0 to 1.
struct GgxTable {
  static constexpr int kSide = 32;
  // The directional albedo: the fraction of light that leaves after one reflection. Dividing by it restores the energy
  // of multiple scattering (Turquin 2019).
  std::array<float, size_t{kSide} * kSide> albedo;
  // Added to the view's cosine, it gives the one at which a smooth surface has the lobe's mean Fresnel term.
  std::array<float, size_t{kSide} * kSide> cosine_shift;
};

ISOMARCH_KERNEL(std::shared_ptr<const GgxTable> integrate_ggx())

inline std::shared_ptr<const GgxTable> make_ggx_table(Isa isa) { return ISOMARCH_DISPATCH(isa, integrate_ggx)(); }

}  // namespace isomarch
