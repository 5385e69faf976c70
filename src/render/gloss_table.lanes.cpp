#include "render/gloss_table.h"

#include "render/ggx.lanes.h"

ISOMARCH_LANES_BEGIN

std::shared_ptr<const GlossTable> integrate_gloss() {
  constexpr int kSide = GlossTable::kSide;
  // A Fibonacci lattice, over the half of the lobe on one side of its plane of symmetry.
  constexpr int kSamples = 144;
  constexpr int kStride = 89;
  auto table = std::make_shared<GlossTable>();
  for (int entry = 0; entry < kSide * kSide; entry += kLanes) {
    const int row = entry / kSide;
    const Float alpha = max(square(static_cast<float>(row) / (kSide - 1)), kLeastAlpha);
    const Float cosine = max(square(to_float(lane_index() + entry % kSide) * (1.0f / (kSide - 1))), 1e-3f);
    const Vec3 view(other_leg(cosine), 0.0f, cosine);
    Float albedo = 0.0f;
    Float grazing = 0.0f;
    for (int sample = 0; sample < kSamples; sample++) {
      const vec2 random = (vec2(sample, sample * kStride % kSamples) + 0.5f) / vec2(kSamples, 2 * kSamples);
      const Vec3 facet = draw_facet(view, alpha, random);
      const Float weight = unmasked(reflect(-view, facet).z, alpha);
      albedo += weight;
      grazing += weight * grazing_share(saturate(dot(view, facet)));
    }
    store(albedo * (1.0f / kSamples), &table->albedo[entry]);
    store(row == 0 ? Float(0.0f) : 1.0f - pow(grazing / albedo, 0.2f) - cosine, &table->cosine_shift[entry]);
  }
  return table;
}

ISOMARCH_LANES_END
