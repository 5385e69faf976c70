#include "texture/lookup/lost_relief.h"

#include "texture/lookup/definition.h"

namespace isomarch {
namespace {

// Detail that the scene itself takes away, by `blur` or `pixelate`, must not come back as roughness.
bool loses_detail(const Texture& texture) {
  return texture.frequency > 0 && texture.plan.method != SamplingPlan::Method::point && !texture.blur &&
         !texture.pixelate;
}

}  // namespace

void ReliefTables::add_height(const Paint& height) {
  const Texture* texture = height.texture.get();
  if (texture == nullptr || !loses_detail(*texture) || heights_.contains(texture)) return;
  const auto* combination = std::get_if<Combination>(&texture->pattern);
  // A combination's own table stays empty. Its operands have theirs, so that a mask can say where each is rough.
  heights_[texture] = combination != nullptr ? ReliefTable{} : ISOMARCH_DISPATCH(best_isa(), survey_height)(*texture);
  if (combination == nullptr) return;
  for (const Paint* operand : {&combination->a, &combination->b, &combination->amount}) add_height(*operand);
}

void ReliefTables::add_normal_map(const Paint& normal_map) {
  const Texture* texture = normal_map.texture.get();
  if (texture == nullptr || !loses_detail(*texture) || normal_maps_.contains(texture)) return;
  normal_maps_[texture] = ISOMARCH_DISPATCH(best_isa(), survey_normal_map)(*texture);
}

const ReliefTable* ReliefTables::find(const Tables& tables, const Texture& texture) {
  const auto found = tables.find(&texture);
  return found != tables.end() ? &found->second : nullptr;
}

}  // namespace isomarch
