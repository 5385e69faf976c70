#include "render/march/surface.lanes.h"

#include "render/march/face_normal.lanes.h"
#include "render/march/footprint.lanes.h"
#include "render/march/normal.lanes.h"
#include "render/march/terrain_march.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray that grazes a plane has a footprint of almost any length. One that grazes a facet of uneven ground does not:
// its neighbour soon meets the next facet, and a longer footprint would bring in the colours of far-off places.
float least_descent_on(const Instruction& part) {
  const auto* terrain = primitive_in<Terrain>(part);
  return std::max(terrain == nullptr ? 0 : 0.05f * std::min(static_cast<float>(terrain->bulge()), 1.0f), 1e-4f);
}

// A footprint is followed at most this many widths from its hit, to see whether it leaves the face.
constexpr float kFarthestCornerWidths = 6;

class SurfaceFinder {
 public:
  SurfaceFinder(Workspace& work, const Rays& rays, const Hits& hits, Surface& surface)
      : work_(work), rays_(rays), hits_(hits), surface_(surface), patch_(surface.patch) {}

  void run() {
    locate();
    read_owners();
    surface_.narrowed = 0;
    fill(surface_.curvature, 0);
    on_open_plane_ != hits_.lanes ? find_gradients() : fill(patch_.normal, vec3(0));
    take_planes_normals();
    find_footprints();
    find_departures();
    fill(surface_.on_face, 1);
    if (textured_ != 0) keep_footprints_on_faces();
  }

 private:
  HWY_INLINE Float side(int i) const { return select(load(hits_.inside, i), Float(-1.0f), 1.0f); }
  HWY_INLINE Float t(int i) const { return select(load(hits_.lanes, i), load(hits_.t, i), 0.0f); }

  void locate() {
    surface_.lanes = hits_.lanes;
    surface_.inside = hits_.inside & hits_.lanes;
    fill(patch_.unit, 1);
    const float corner_widths = work_.scene.has_textured_solids ? 2 * kFarthestCornerWidths : 0;
    Floats radius;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Vec3 position = fma(load(rays_.direction, i), t(i), load(rays_.origin, i));
      const Float width = fma(load(rays_.spread, i), t(i), load(rays_.width, i));
      store(position, patch_.position, i);
      store(width, patch_.width, i);
      // The field must be exact at each sample that follows, up to the value that it can have there.
      const Float spacing = first_spacing(width, rounding_error(position, work_.pruner.tape().magnitude()));
      store(fma(load(hits_.gap, i), 2.0f, max(4.0f * spacing, corner_widths * width)), radius, i);
    }
    surface_.parts = work_.pruner.prune(patch_.position, radius, hits_.lanes);
    find_owners(surface_.parts, patch_.position, patch_.width, hits_.lanes, surface_.owners);
  }

  void read_owners() {
    Floats magnitude;
    fill(magnitude, 0);
    fill(least_descent_, 1);
    fill(safe_share_, 1);
    surface_.on_plane = 0;
    for (const Owners::Owner& owner : surface_.owners) {
      const Instruction& part = *owner.part->instruction;
      if (primitive_in<HalfSpace>(part) != nullptr) surface_.on_plane |= owner.lanes;
      if (primitive_in<Terrain>(part) != nullptr) on_terrain_ |= owner.lanes;
      if (work_.scene.has_textured_solids && may_have_textured_edges(*owner.part, work_.scene.world)) {
        textured_ |= owner.lanes;
      }
      const float descent = least_descent_on(part);
      for (const int i : vectors_in(owner.lanes)) {
        const Mask owned = load(owner.lanes, i);
        store(select(owned, part.magnitude, load(magnitude, i)), magnitude, i);
        store(select(owned, descent, load(least_descent_, i)), least_descent_, i);
        store(select(owned, static_cast<float>(1 / part.bounds.lipschitz), load(safe_share_, i)), safe_share_, i);
      }
    }
    on_open_plane_ = surface_.on_plane & surface_.owners.alone;
    surface_.fractal = hits_.rough & hits_.lanes;
    surface_.rough = (hits_.rough | on_terrain_) & hits_.lanes;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float rounding = rounding_error(load(patch_.position, i), load(magnitude, i));
      const Float width = load(patch_.width, i) * select(load(hits_.rough, i), Float(work_.view.fineness), 1.0f);
      store(rounding, surface_.rounding, i);
      store(first_spacing(width, rounding), surface_.spacing, i);
    }
  }

  void take_planes_normals() {
    for (const Owners::Owner& owner : surface_.owners) {
      const Instruction& part = *owner.part->instruction;
      const LaneSet lanes = owner.lanes & surface_.on_plane & ~surface_.narrowed;
      for (const int i : vectors_in(lanes)) {
        const vec3 normal = glm::transpose(part.local_from_frame.linear)[1] * part.scale;
        store(select(load(lanes, i), Vec3(normal), load(patch_.normal, i)), patch_.normal, i);
      }
    }
  }

  // Leaves the field's gradient in the patch's normal.
  void find_gradients() {
    Query query{patch_.position, patch_.width, kPacketSize, hits_.lanes & ~(on_terrain_ | on_open_plane_)};
    query.homes = kAllLanes;
    FieldGradient gradient;
    find_gradient(surface_.parts, work_.scene.world.march.normals, query, surface_.spacing, gradient);
    patch_.normal = gradient.slope;
    for (const Owners::Owner& owner : surface_.owners) {
      query.wanted = owner.lanes & on_terrain_;
      if (query.wanted != 0) find_terrain_gradient(owner.part, query, surface_.spacing, patch_.normal);
    }

    // The field is 0 at a hit, but for one that only skimmed the surface. That is moved onto it.
    const LaneSet smooth = hits_.lanes & ~(surface_.rough | on_open_plane_);
    for (const int i : vectors_in(smooth)) {
      const Vec3 slope = load(gradient.slope, i);
      const Float value = select(load(hits_.skimming, i), side(i) * load(hits_.gap, i), 0.0f);
      const Float excess = load(gradient.linear_value, i) - value;
      const Mask flat = is_flat(excess, slope, load(surface_.spacing, i), load(surface_.rounding, i));
      store(select(load(smooth, i), mean_curvature(excess, slope, load(surface_.spacing, i)), 0.0f), surface_.curvature,
            i);
      surface_.narrowed |= lanes_of((!flat) | is_too_gentle(slope), i) & smooth;
      const Mask moved = flat & load(hits_.skimming & smooth, i);
      const Vec3 position = load(patch_.position, i);
      if (any(moved)) store(select(moved, onto_surface(position, value, slope), position), patch_.position, i);
    }
    if (surface_.narrowed != 0) narrow_normals(work_.scene.world.march.normals, surface_);
  }

  void find_footprints() {
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Vec3 direction = load(rays_.direction, i);
      const Vec3 gradient = load(patch_.normal, i);
      const Float slope = length(gradient);
      const Mask valid = load(hits_.lanes, i) & (slope > 1e-6f) & is_finite(slope);
      const Vec3 normal = select(valid, gradient * (side(i) / slope), -direction);
      store(slope, slope_, i);
      store(normal, patch_.normal, i);
      store(footprint_edge(rays_.dx, i, direction, t(i), normal, load(least_descent_, i)), patch_.dpdx, i);
      store(footprint_edge(rays_.dy, i, direction, t(i), normal, load(least_descent_, i)), patch_.dpdy, i);
      const Float per_descent = 1.0f / min(dot(direction, normal), -1e-6f);
      store(dot(load(rays_.dx.direction, i), normal) * per_descent, surface_.lean_x, i);
      store(dot(load(rays_.dy.direction, i), normal) * per_descent, surface_.lean_y, i);
    }
  }

  // The next ray starts one spacing above the hit, if the field shows that the ball of twice that radius which touches
  // the surface there is empty, and that ball holds the part of the ray that the marcher has not proven free.
  void find_departures() {
    Departure& departure = surface_.departure;
    const LaneSet smooth = hits_.lanes & ~(surface_.rough | on_open_plane_);
    Query query{.width = patch_.width, .size = kPacketSize, .wanted = smooth, .homes = kAllLanes};
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float spacing = load(surface_.spacing, i);
      const Mask rough = load(surface_.rough, i);
      store(fma(load(patch_.normal, i), spacing, load(patch_.position, i)), departure.origin, i);
      store(fma(load(patch_.normal, i), 2.0f * spacing, load(patch_.position, i)), query.position, i);
      store(spacing, departure.height, i);
      store(spacing * select(rough, 1.5f, load(safe_share_, i) * min(load(slope_, i), 1.0f)), departure.room, i);
      store(select(rough, fma(spacing, 2.0f, load(hits_.gap, i)), kDepthInSpacings * spacing), departure.depth, i);
    }
    if (smooth == 0) return;
    Floats field;
    evaluate_field(surface_.parts, query, field);
    LaneSet cramped = 0;
    for (const int i : vectors_in(smooth)) {
      const Float spacing = load(surface_.spacing, i);
      const Float rounding = load(surface_.rounding, i);
      const Mask empty = side(i) * load(field, i) > 1.8f * spacing * load(slope_, i) - rounding;
      const Float free = load(hits_.gap, i) * load(safe_share_, i);  // the radius of an empty ball about the stop
      const Float approach = -dot(load(rays_.direction, i), load(patch_.normal, i));
      const Mask crossed_ball =
          t(i) - load(hits_.stop, i) - free < proven_length(spacing, max(approach, 0.0f)) + rounding;
      // A ray that only skimmed has had its hit moved, perhaps past a thin wall. The two empty balls must overlap.
      const Vec3 stop = fma(load(rays_.direction, i), load(hits_.stop, i), load(rays_.origin, i));
      const Mask apart = load(hits_.skimming, i) & (length(stop - load(query.position, i)) > free + 2.0f * spacing);
      // On a wall far thinner than a pixel, the normal may have been taken from the far face.
      const Mask in_front = dot(stop - load(patch_.position, i), load(patch_.normal, i)) > -rounding;
      cramped |= lanes_of(apart | !(empty & crossed_ball & in_front), i) & smooth;
    }
    if (cramped != 0) depart_from_ray(cramped);
  }

  // Where there is no such ball, as in a corner, the next ray starts on the proven part of the one that came.
  void depart_from_ray(LaneSet lanes) {
    Departure& departure = surface_.departure;
    Query query{departure.origin, patch_.width, kPacketSize, lanes};
    LaneSet at_stop = 0;
    for (const int i : vectors_in(lanes)) {
      const Float back =
          t(i) - max(2.0f * load(surface_.spacing, i), 8.0f * rounding_error(load(rays_.origin, i), t(i)));
      at_stop |= lanes_of(load(hits_.stop, i) < back, i);
      const Vec3 on_ray = fma(load(rays_.direction, i), clamp(back, 0.0f, load(hits_.stop, i)), load(rays_.origin, i));
      store(select(load(lanes, i), on_ray, load(departure.origin, i)), query.position, i);
    }
    departure.origin = query.position;
    Floats field = hits_.gap;
    query.wanted &= ~at_stop;
    if (query.wanted != 0) evaluate_field(surface_.parts, query, field);
    for (const int i : vectors_in(lanes)) {
      const Float found = select(load(at_stop, i), load(hits_.gap, i), side(i) * load(field, i));
      const Float height = clamp(found, 1e-3f * load(surface_.spacing, i), load(surface_.spacing, i));
      store(select(load(lanes, i), height, load(departure.height, i)), departure.height, i);
      // The ball that Departure::room describes fits within three times that of the origin.
      store(select(load(lanes, i), height * load(safe_share_, i) / 3.0f, load(departure.room, i)), departure.room, i);
    }
  }

  // Past an edge, the tangent plane leaves the surface, and a texture there has colours that the surface never shows.
  // The field at a corner of the footprint is how far that corner overhangs. A smooth curve falls away at opposite
  // corners alike, so their difference shows the edges alone.
  void keep_footprints_on_faces() {
    Query query{.width = patch_.width,
                .size = kPacketSize,
                .wanted = textured_ & ~(surface_.rough | surface_.blurred),
                .homes = kAllLanes};
    if (query.wanted == 0) return;
    for (const float diagonal : {1.0f, -1.0f}) {
      Floats fields[2];
      for (const int end : {0, 1}) {
        for (int i = 0; i < kPacketSize; i += kLanes) {
          const Vec3 corner = fma(load(patch_.dpdy, i), diagonal, load(patch_.dpdx, i)) * (end == 0 ? 0.5f : -0.5f);
          const Float farthest = kFarthestCornerWidths * load(patch_.width, i);
          store(fma(corner, farthest / max(length(corner), farthest), load(patch_.position, i)), query.position, i);
        }
        evaluate_field(surface_.parts, query, fields[end]);
      }
      for (const int i : vectors_in(query.wanted)) {
        const Vec3 across = fma(load(patch_.dpdy, i), diagonal, load(patch_.dpdx, i));
        const Float sag = 0.5f * abs(load(surface_.curvature, i)) * dot(across, across);
        const Float both = min(load(fields[0], i), load(fields[1], i)) - sag;  // as at a vertex
        const Float overhang =
            max(abs(load(fields[0], i) - load(fields[1], i)), both) - 4.0f * load(surface_.rounding, i);
        // What is left must still be well above the rounding error, or a texture's own edges would speckle.
        const Float least = clamp(256.0f * load(surface_.rounding, i) / load(patch_.width, i), 0x1p-9f, 1.0f);
        const Float share = max(1.0f - overhang / (0.35f * load(patch_.width, i)), least);
        store(min(load(surface_.on_face, i), select(load(query.wanted, i), share, 1.0f)), surface_.on_face, i);
      }
    }
  }

  Workspace& work_;
  const Rays& rays_;
  const Hits& hits_;
  Surface& surface_;
  Patch& patch_;
  LaneSet on_open_plane_ = 0;  // with nothing else near
  LaneSet on_terrain_ = 0;
  LaneSet textured_ = 0;  // see may_have_textured_edges
  Floats least_descent_;
  Floats safe_share_;  // of the field, that is sure to be empty: the reciprocal of the part's Lipschitz bound
  Floats slope_;       // the length of the field's gradient
};

}  // namespace

void find_surface(Workspace& work, const Rays& rays, const Hits& hits, LaneSet blurred, Surface& surface) {
  surface.blurred = blurred;
  SurfaceFinder(work, rays, hits, surface).run();
}

ISOMARCH_LANES_END
