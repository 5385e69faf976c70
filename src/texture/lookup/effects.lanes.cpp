// Pixelation and directional blur, which are both changes to the footprint.
#include "texture/filter/boxes.lanes.h"
#include "texture/lookup/site.lanes.h"
#include "texture/pattern/tiles.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Convolves a footprint with a line segment of length `stroke`, by adding their covariances.
Footprint stretched(const Footprint& f, const Vec3& direction, Float stroke) {
  // Rotate the pair (dx, dy), which keeps its covariance, until only the first has a component along the direction.
  const Vec2 parts(dot(f.dx, direction) + 1e-18f, dot(f.dy, direction));
  const Float along = max(length(parts), 1e-18f);
  const Vec2 turn = parts / along;
  const Vec3 lean = f.dx * turn.x + f.dy * turn.y - direction * along;
  const Vec3 across = f.dy * turn.x - f.dx * turn.y;
  // Lengthen the first side by the stroke. The sideways variance that it loses goes to the second side.
  const Float longer = max(length(Vec2(along, stroke)), 1e-18f);
  const Vec3 lost = lean * (stroke / longer);
  const Vec3 wider = select(dot(lost, lost) > dot(across, across), lost, across);
  return {f.at, direction * longer + lean * (along / longer),
          normalize(wider) * sqrt(dot(across, across) + dot(lost, lost))};
}

// Applies the directional blur. A long stroke is cut into parts, because a filter that is given too elongated a
// footprint also blurs across it.
Vec3 blurred(const Texture& texture, const Site& site) {
  if (!texture.blur) return evaluate_planned(texture, site);
  constexpr float kMostParts = 16;
  constexpr float kPartAspect = 4;
  const auto stroke = static_cast<float>(texture.blur->length);
  const vec3 direction(texture.blur->direction(), 0);
  const vec3 side(-direction.y, direction.x, 0);
  const Float width = length(Vec2(dot(site.here.dx, side), dot(site.here.dy, side)));
  const Float count = clamp(ceil(stroke / max(kPartAspect * width, 1e-18f)), 1.0f, kMostParts);
  const Float share = 1.0f / count;
  Site part = site;
  part.here = stretched(site.here, direction, stroke * share);
  Vec3 sum = vec3(0);
  for (int i = 0, turns = most_turns(count, site.active); i < turns; i++) {
    part.active = site.active & (static_cast<float>(i) < count);
    part.here.at = fma(Vec3(direction), stroke * middle_of_part(i, share), site.here.at);
    sum = select(part.active, fma(evaluate_planned(texture, part), share, sum), sum);
  }
  return sum;
}

// Averages the texture over one block of the pixelation. An image's filter only approximates a box, so the block is
// split into smaller footprints.
Vec3 block_mean(const Texture& texture, Site site, const Footprint& block) {
  const int parts = is_tiled(texture.pattern) && !texture.blur ? 2 : 6;
  const float share = 1.0f / parts;
  Vec3 sum = vec3(0);
  for (int i = 0; i < parts * parts; i++) {
    site.here = part_of(block, {middle_of_part(i % parts, share), middle_of_part(i / parts, share)}, vec2(share));
    sum += blurred(texture, site);
  }
  return sum * (share * share);
}

// Applies the pixelation. A pixel that straddles several blocks blends them by its coverage of each.
Vec3 pixelated(const Texture& texture, const Site& site) {
  const vec2 along = texture.pixelate->direction();
  const mat3 uvw_from_grid =
      mat3(along.x, along.y, 0, -along.y, along.x, 0, 0, 0, 1) * static_cast<float>(texture.pixelate->length);
  Footprint grid = tamed(transform(glm::inverse(uvw_from_grid), site.here));
  const Vec2 widths(length(Vec2(grid.dx.x, grid.dy.x)), length(Vec2(grid.dx.y, grid.dy.y)));
  // Blocks that are smaller than a pixel cannot be seen, so fade to the texture without pixelation.
  const Float unseen = saturate(max(widths.x, widths.y) - 1.0f);
  const Float depth = site.form == Site::Form::flat ? 0.0f : floor(grid.at.z - kInsideFace * site.normal.z) + 0.5f;
  const Vec2 edge(round(grid.at.x), round(grid.at.y));
  const Vec2 after(rise(grid.at.x - edge.x, min(widths.x, 1.0f), 0), rise(grid.at.y - edge.y, min(widths.y, 1.0f), 0));

  Float weights[4];
  const Int corners[4] = {0, 1, 2, 3};
  for (int i = 0; i < 4; i++) {
    weights[i] = (i & 1 ? after.x : 1.0f - after.x) * (i & 2 ? after.y : 1.0f - after.y) * (1.0f - unseen);
  }
  Site part = site;
  part.active = site.active & (unseen > 0.0f);
  Vec3 sum = any(part.active) ? select(part.active, blurred(texture, part) * unseen, Vec3(vec3(0))) : Vec3(vec3(0));
  for (int turn = 0; turn < 4; turn++) {
    const Choice corner = take_heaviest(weights, corners, 4);
    part.active = site.active & (corner.weight > 0.0f);
    if (!any(part.active)) break;
    const Vec3 centre(edge.x + to_float(corner.name & 1) - 0.5f, edge.y + to_float(corner.name >> 1) - 0.5f, depth);
    const Footprint block{transform(uvw_from_grid, centre), uvw_from_grid[0], uvw_from_grid[1]};
    sum = select(part.active, fma(block_mean(texture, part, block), corner.weight, sum), sum);
  }
  return sum;
}

}  // namespace

Vec3 evaluate_with_effects(const Texture& texture, const Site& in_uvw) {
  return texture.pixelate ? pixelated(texture, in_uvw) : blurred(texture, in_uvw);
}

ISOMARCH_LANES_END
