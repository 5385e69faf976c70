#include "render/march/curvature.lanes.h"

#include "render/march/normal.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Takes differences of the gradient along the footprint's sides. With a `sign` of 0 the samples are on the surface.
// Where they do not fit there, they are taken beside it, where the field has that sign: a distance field has the same
// gradient there. Returns the lanes in which they did not fit there either.
LaneSet difference_gradients(Workspace& work, const Surface& surface, LaneSet lanes, float sign, Curvature& out) {
  const bool beside = sign != 0;
  const Patch& patch = surface.patch;
  // Beside the surface, the gradient also serves as the normal, so its error must be of the second order.
  const auto method = beside ? MarchSettings::Normals::central : work.scene.world.march.normals;
  Query query{.width = patch.width, .size = kPacketSize, .wanted = lanes, .homes = kAllLanes};
  Points centre;
  Floats spacing;
  Floats radius;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    // A second difference needs wider steps than a first, or rounding would curve a flat mirror.
    const Float width = load(patch.width, i);
    const Float wide = 1e-3f * (largest(abs(load(patch.position, i))) + 0.2f * work.view.camera.scene_size);
    const Float step = min(beside ? wide : max(wide, width), 16.0f * width);
    const Float shift = step * select(load(surface.inside, i), Float(-2 * sign), 2 * sign);
    store(step, spacing, i);
    store(fma(load(patch.normal, i), shift, load(patch.position, i)), centre, i);
    store(8.0f * step + 2.0f * work.scene.world.march.precision * width, radius, i);
  }
  const PrunedTape parts = work.pruner.prune(patch.position, radius, lanes);
  FieldGradient here;
  query.position = centre;
  find_gradient(parts, method, query, spacing, here);

  LaneSet rejected = 0;
  for (const int i : vectors_in(beside ? lanes : 0)) {
    const Vec3 outward = normalize(load(here.slope, i));
    const Vec3 change = select(load(surface.inside, i), -outward, outward) - load(patch.normal, i);
    const Mask agrees = length(change) < 4 * kFlatness + load(surface.rounding, i) / load(surface.spacing, i);
    const Mask tried = load(lanes, i);
    store(select(tried & agrees, change, load(out.correction, i)), out.correction, i);
    rejected |= lanes_of(tried & !agrees, i);
  }
  lanes &= ~rejected;
  if (lanes == 0) return rejected;

  for (const auto& [side, change] : {std::pair{&patch.dpdx, &out.dndx}, std::pair{&patch.dpdy, &out.dndy}}) {
    const auto find_turn = [&, along = side](float way, LaneSet wanted, Points& turn) HWY_ATTR {
      for (int i = 0; i < kPacketSize; i += kLanes) {
        store(fma(normalize(load(*along, i)), way * load(spacing, i), load(centre, i)), query.position, i);
      }
      query.wanted = wanted;
      FieldGradient there;
      find_gradient(parts, method, query, spacing, there);
      for (const int i : vectors_in(wanted))
        store(normalize(load(there.slope, i)) - normalize(load(here.slope, i)), turn, i);
    };
    Points ahead;
    find_turn(1, lanes, ahead);

    // A far sharper turn than the normal's own samples have shown is on a saddle, or else reaches another face. Only a
    // saddle turns as much the other way behind.
    LaneSet suspect = 0;
    for (const int i : vectors_in(lanes & ~surface.rough)) {
      const Float shown = abs(load(surface.curvature, i)) * load(spacing, i);
      suspect |= lanes_of(length(load(ahead, i)) > fma(shown, 6.0f, kFlatness), i) & lanes & ~surface.rough;
    }
    Points behind;
    if (suspect != 0) find_turn(-1, suspect, behind);
    for (const int i : vectors_in(suspect)) {
      suspect &= ~lanes_of(length(load(ahead, i) + load(behind, i)) < 0.3f * length(load(ahead, i)), i);
    }

    for (const int i : vectors_in(lanes)) {
      const Vec3 turn = load(ahead, i);
      const Float steps = min(length(load(*side, i)) / load(spacing, i), 1.0f / max(length(turn), 1e-9f));
      const Mask valid = load(lanes & ~suspect, i) & is_finite(dot(turn, turn));
      store(select(valid, turn * select(load(surface.inside, i), -steps, steps), load(*change, i)), *change, i);
    }
  }
  return rejected;
}

}  // namespace

void find_curvature(Workspace& work, const Surface& surface, LaneSet lanes, Curvature& out) {
  for (Points* zeroed : {&out.dndx, &out.dndy, &out.correction}) fill(*zeroed, vec3(0));
  lanes &= ~surface.on_plane;
  // Narrowed lanes that are not on a tight curve are beside a crease or on a thin wall.
  LaneSet cramped = 0;
  for (const int i : vectors_in(lanes & surface.narrowed)) cramped |= lanes_of(load(surface.curvature, i) == 0.0f, i);
  cramped &= lanes & surface.narrowed;
  if (cramped != lanes) difference_gradients(work, surface, lanes & ~cramped, 0, out);
  // A wall has room outside it, and a thin gap in the solids beside it.
  if (cramped == 0) return;
  const LaneSet rejected = difference_gradients(work, surface, cramped, 1, out);
  if (rejected != 0 && work.scene.subsets.has_glass) difference_gradients(work, surface, rejected, -1, out);
}

ISOMARCH_LANES_END
