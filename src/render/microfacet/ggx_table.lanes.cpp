#include "render/microfacet/ggx_table.h"

#include "render/microfacet/ggx.lanes.h"

ISOMARCH_LANES_BEGIN

std::shared_ptr<const GgxTable> integrate_ggx() {
  constexpr int kSide = GgxTable::kSide;
  // A Fibonacci lattice, over the half of the lobe on one side of its plane of symmetry.
  constexpr int kSamples = 144;
  constexpr int kStride = 89;
  auto table = std::make_shared<GgxTable>();
  for (int entry = 0; entry < kSide * kSide; entry += kLanes) {
    const int row = entry / kSide;
    const Float alpha = max(square(static_cast<float>(row) / (kSide - 1)), kLeastAlpha);
    const Float cosine = max(square(to_float(lane_index() + entry % kSide) * (1.0f / (kSide - 1))), 1e-3f);
    const Vec3 wo(other_leg(cosine), 0.0f, cosine);
    Float albedo = 0.0f;
    Float grazing = 0.0f;
    for (int sample = 0; sample < kSamples; sample++) {
      const vec2 random = (vec2(sample, sample * kStride % kSamples) + 0.5f) / vec2(kSamples, 2 * kSamples);
      const Vec3 facet = sample_visible_normal(wo, alpha, random);
      const Float weight = smith_g1(reflect(-wo, facet).z, alpha);
      albedo += weight;
      grazing += weight * schlick_weight(saturate(dot(wo, facet)));
    }
    store(albedo * (1.0f / kSamples), &table->albedo[entry]);
    store(row == 0 ? Float(0.0f) : 1.0f - pow(grazing / albedo, 0.2f) - cosine, &table->cosine_shift[entry]);
  }
  return table;
}

ISOMARCH_LANES_END
