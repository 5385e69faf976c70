// The relief that filtering takes out of bump maps and normal maps, which a glossy material gets back as roughness.
//
// Relief is measured as the median of its squared slope. That of GGX's microfacets is alpha squared, so the two add. A
// median also leaves a polished face polished, however steep the few grooves in it.
#pragma once

#include <array>
#include <unordered_map>

#include "math/isa.h"
#include "texture/texture.h"

namespace isomarch {

// What a pattern loses under filters of each width. Level i is for a width of 2^(i - kFeatureLevel) main features.
struct ReliefTable {
  static constexpr int kLevels = 15;
  static constexpr int kFeatureLevel = 10;
  // Of a height, the squared slope in the pattern's coordinates. Of a normal map, the share of the normals' length.
  std::array<float, kLevels> lost{};
  float normal_length = 1;  // the mean with no filter, since few normal maps hold exact unit vectors
};

// The tables of a scene's textures, which must outlive this.
class ReliefTables {
 public:
  void add_height(const Paint& height);
  void add_normal_map(const Paint& normal_map);

  // Null for a texture that loses nothing.
  const ReliefTable* of_height(const Texture& texture) const { return find(heights_, texture); }
  const ReliefTable* of_normal_map(const Texture& texture) const { return find(normal_maps_, texture); }

 private:
  using Tables = std::unordered_map<const Texture*, ReliefTable>;
  static const ReliefTable* find(const Tables& tables, const Texture& texture);

  Tables heights_, normal_maps_;
};

// Each estimates a table from a fixed set of points.
ISOMARCH_KERNEL(ReliefTable survey_height(const Texture& texture))
ISOMARCH_KERNEL(ReliefTable survey_normal_map(const Texture& texture))

}  // namespace isomarch
