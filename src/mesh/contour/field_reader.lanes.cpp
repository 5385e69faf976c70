#include "mesh/contour/field_reader.h"

#include <algorithm>
#include <cmath>

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/material_weights.lanes.h"
#include "field/evaluate/prune.lanes.h"
#include "texture/lookup/sample.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// How far a lattice point is moved when its sign does not tell, in cells.
constexpr vec3 kSidestep(0.0271f, 0.0419f, 0.0353f);
// Every place is this near to some lattice point, in cells.
constexpr float kHalfDiagonal = 0.87f;
// A crossing is sought to within this share of its edge. A step along the normal then does the rest.
constexpr float kCrossingTolerance = 0.002f;
constexpr int kMostCrossingSteps = 18;
// The field is flat over a tetrahedron if its mean there is off by less than this share of the spacing.
constexpr float kFlatWithin = 0.0015f;
// A few moves take nearly every point off a crease. If the field is then still not flat at many of a packet's points,
// it is curved or rough all over, and has no faces to find.
constexpr int kMovesOffCreases = 2, kMostOnCreases = 12;
constexpr std::array kTetrahedron{vec3(1, -1, -1), vec3(-1, -1, 1), vec3(-1, 1, -1), vec3(1, 1, 1)};

// Sums the colours of the materials at each point, and notes the one with the most weight.
class ColorMixer final : public MaterialWeightReceiver {
 public:
  ColorMixer(const World& world, const vec3& origin, const Patch& patch, meshing::Colors& out)
      : world_(world), origin_(origin), patch_(patch), out_(out) {
    fill(out.color, vec3(0));
    out.material.fill(0);
  }

  void receive(const MaterialWeight& weighted) override {
    const Paint& paint = world_.materials[weighted.material].color;
    for (const int i : vectors_in(weighted.lanes)) {
      Lookup at{load(weighted.object, i), load(patch_, i), load(weighted.orbit, i), load(weighted.lanes, i),
                load(weighted.object.unit, i)};
      at.world.position += origin_;
      const Vec3 color = paint.texture ? sample(paint, at) : Vec3(paint.constant);
      const Vec3 sum = load(out_.color, i);
      store(select(at.active, fma(color, load(weighted.weight, i), sum), sum), out_.color, i);
    }
    for (LaneSet rest = weighted.lanes; rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      if (weighted.weight[lane] <= heaviest_[lane]) continue;
      heaviest_[lane] = weighted.weight[lane];
      out_.material[lane] = weighted.material;
    }
  }

 private:
  const World& world_;
  vec3 origin_;
  const Patch& patch_;
  meshing::Colors& out_;
  Floats heaviest_{};
};

class LaneReader final : public meshing::FieldReader {
 public:
  explicit LaneReader(const meshing::Field& field)
      : pruner_(field.tape, field.prune),
        clip_low_(field.clip.low),
        clip_high_(field.clip.high),
        cell_(field.cell),
        rounding_(std::min(0x1p-23f * field.magnitude, cell_ / 512)),
        has_estimates_(std::ranges::any_of(
            field.tape.entries(), [](const TapeEntry& entry) { return entry.instruction->zero != Zero::crossed; })) {
    fill(query_.width, cell_);
    query_.tolerated_shortfall = kInfinity;
  }

  void focus(std::span<const vec3> centres, float radius) override {
    for (size_t i = 0; i < centres.size(); i++) query_.position.set(static_cast<int>(i), centres[i]);
    prune(query_.position, static_cast<int>(centres.size()), radius);
  }

  LaneSet near_surface(const Points& points, int count, float radius) override {
    const LaneSet lanes = first_of_packet(count);
    const float reach = has_estimates_ ? 2 * radius : radius;
    prune(points, count, reach);
    query_.position = points;
    want(lanes);
    Floats within;
    fill(within, reach);
    FieldSample sample;
    evaluate(parts_, query_, sample, &within);
    LaneSet far = 0;
    for (const int i : vectors_in(lanes)) far |= lanes_of(abs(clipped(load(sample.step, i), i)) > reach, i);
    far &= lanes;
    if (!has_estimates_ || far == 0) return lanes & ~far;

    // A surveyed Lipschitz bound may be too low here, so the field's own slope must agree that the surface is far.
    Floats value, mean;
    Points slope;
    read_at(points, far, value);
    read_tetrahedra(points, far, radius / 4, mean, slope);
    for (const int i : vectors_in(far)) {
      far &= ~lanes_of(abs(load(value, i)) < 1.5f * radius * length(load(slope, i)), i);
    }
    return lanes & ~far;
  }

  meshing::Signs signs(const Points& points, int count) override {
    Floats value;
    read_lattice(points, first_of_packet(count), value);
    LaneSet inside = 0, close = 0;
    for (int i = 0; i < count; i += kLanes) {
      inside |= lanes_of(load(value, i) < 0.0f, i);
      close |= lanes_of(load(value, i) < kHalfDiagonal * cell_, i);
    }
    return {inside & first_of_packet(count), close & ~inside & first_of_packet(count)};
  }

  void cross_edges(const Points& inner, const Points& outer, int count, meshing::SurfacePoints& out) override {
    const LaneSet lanes = first_of_packet(count);
    Floats below, above, value;
    read_lattice(inner, lanes, below);
    const Points start = query_.position;
    read_lattice(outer, lanes, above);
    Points along;
    for (const int i : vectors_in(lanes)) store(load(query_.position, i) - load(start, i), along, i);
    find_roots(start, along, lanes, below, above, out.position, value);

    Points slope;
    find_face_slopes(out.position, lanes, value, slope);
    for (const int i : vectors_in(lanes)) {
      // Where the field jumps, or has detail far below a cell, its slope may even point inward. The edge stands in.
      const Vec3 edge = normalize(load(along, i) / cell_);
      const Float steepness = length(load(slope, i));
      const Vec3 normal = load(slope, i) / steepness;
      const Mask usable = is_finite(steepness) & (steepness > 1e-15f) & (dot(normal, edge) > -0.2f);
      const Float height = clamp(load(value, i) / steepness, -4 * first_spacing_, 4 * first_spacing_);
      store(select(usable, fma(normal, -height, load(out.position, i)), load(out.position, i)), out.position, i);
      store(select(usable, normal, edge), out.normal, i);
    }
  }

  void measure(const Points& points, int count, Floats& distance, Points& direction) override {
    const LaneSet lanes = first_of_packet(count);
    Floats mean;
    read_at(points, lanes, distance);
    read_tetrahedra(points, lanes, first_spacing_, mean, direction);
    for (const int i : vectors_in(lanes)) {
      const Float steepness = length(load(direction, i));
      const Mask usable = is_finite(steepness) & (steepness > 1e-15f);
      store(select(usable, load(distance, i) / steepness, kNothing), distance, i);
      store(select(usable, load(direction, i) / steepness, Vec3(0.0f)), direction, i);
    }
  }

  void paint(const World& world, const vec3& tape_origin, const meshing::SurfacePoints& points, int count,
             meshing::Colors& out) override {
    Patch patch;
    fill(patch.width, cell_);
    fill(patch.unit, 1);
    for (int i = 0; i < kPacketSize; i += kLanes) {
      // The footprint is a square of one cell in the tangent plane.
      const Vec3 normal = load(points.normal, i);
      const Vec3 across = normalize(cross(normal, select(abs(normal.y) < 0.9f, Vec3(vec3(0, 1, 0)), vec3(1, 0, 0))));
      const SurfacePoint point{load(points.position, i), across * cell_, cross(normal, across) * cell_, normal};
      store(centred_on_pixel(point, Vec2(0.0f)).position, patch.position, i);
      store(point.dpdx, patch.dpdx, i);
      store(point.dpdy, patch.dpdy, i);
      store(normal, patch.normal, i);
    }
    prune(points.position, count, 2 * cell_);
    Owners owners;
    find_owners(parts_, points.position, patch.width, first_of_packet(count), owners);
    ColorMixer mixer(world, tape_origin, patch, out);
    find_material_weights(owners, patch, mixer);
  }

 private:
  void prune(const Points& centres, int count, float radius) {
    Floats radii;
    fill(radii, radius);
    parts_ = pruner_.prune(centres, radii, first_of_packet(count));
  }

  void want(LaneSet lanes) {
    query_.wanted = lanes;
    query_.size = (static_cast<int>(std::bit_width(lanes)) + kLanes - 1) / kLanes * kLanes;
  }

  // A NaN counts as empty space.
  HWY_INLINE Float clipped(Float value, int i) const {
    const Vec3 p = load(query_.position, i);
    const Float beyond = largest(max(Vec3(clip_low_) - p, p - clip_high_));
    return max(select(is_finite(value), value, cell_), beyond);
  }

  // The field at the query's points. Only `lanes` of `out` change.
  void read(LaneSet lanes, Floats& out) {
    want(lanes);
    Floats value;
    evaluate_field(parts_, query_, value);
    for (const int i : vectors_in(lanes))
      store(select(load(lanes, i), clipped(load(value, i), i), load(out, i)), out, i);
  }

  void read_at(const Points& points, LaneSet lanes, Floats& out) {
    query_.position = points;
    fill(out, 0);
    read(lanes, out);
  }

  // Leaves the points in the query, moved where they had to be.
  void read_lattice(const Points& points, LaneSet lanes, Floats& out) {
    read_at(points, lanes, out);
    LaneSet unsure = 0;
    for (const int i : vectors_in(lanes)) unsure |= lanes_of(abs(load(out, i)) < 8 * rounding_, i) & lanes;
    if (unsure == 0) return;
    for (const int i : vectors_in(unsure)) {
      const Vec3 p = load(points, i);
      store(select(load(unsure, i), p + kSidestep * cell_, p), query_.position, i);
    }
    read(unsure, out);
  }

  // Regula falsi along start + t x along, from the field's values at t = 0 and 1. An end that stays has its value
  // halved (the Illinois method), and bisection takes every second step once that has proved slow.
  void find_roots(const Points& start, const Points& along, LaneSet lanes, Floats& below, Floats& above, Points& root,
                  Floats& value) {
    Floats low, high, place, tolerance;
    fill(low, 0);
    fill(high, 1);
    fill(value, 0);
    for (const int i : vectors_in(lanes)) {
      // The signs were read with another pruned tape, and rounding may have changed them.
      store(min(load(below, i), -1e-30f), below, i);
      store(max(load(above, i), 0.0f), above, i);
      const Float rise = min(load(above, i) - load(below, i), cell_);
      store(kCrossingTolerance * rise, tolerance, i);
    }
    root = start;
    LaneSet was_inside = 0;
    for (int step = 0; step < kMostCrossingSteps && lanes != 0; step++) {
      for (const int i : vectors_in(lanes)) {
        const Float share =
            step > 3 && step % 2 == 0 ? Float(0.5f) : load(below, i) / (load(below, i) - load(above, i));
        store(mix(load(low, i), load(high, i), select(is_finite(share), share, 0.5f)), place, i);
        store(select(load(lanes, i), fma(load(along, i), load(place, i), load(start, i)), load(root, i)), root, i);
      }
      query_.position = root;
      read(lanes, value);
      for (const int i : vectors_in(lanes)) {
        const Float found = load(value, i);
        const Mask is_inside = found < 0.0f;
        // The field may be small at an end because another face passes close by. It then does not fall on the way.
        const Float before = abs(select(is_inside, load(below, i), load(above, i)));
        const Mask has_arrived = abs(found) <= min(load(tolerance, i), 0.5f * before);
        const Float damping = select((is_inside ^ load(was_inside, i)) | every_lane(step == 0), Float(1.0f), 0.5f);
        store(select(is_inside, load(place, i), load(low, i)), low, i);
        store(select(is_inside, load(high, i), load(place, i)), high, i);
        store(select(is_inside, found, load(below, i) * damping), below, i);
        store(select(is_inside, load(above, i) * damping, found), above, i);
        was_inside = (was_inside & ~whole_vector(i)) | lanes_of(is_inside, i);
        const Mask is_narrow = load(high, i) - load(low, i) < kCrossingTolerance;
        lanes &= ~lanes_of(has_arrived | is_narrow, i);
      }
    }
  }

  // The field's mean and slope over a tetrahedron about each point. Only `lanes` of `slope` mean anything.
  void read_tetrahedra(const Points& points, LaneSet lanes, float spacing, Floats& mean, Points& slope) {
    fill(mean, 0);
    fill(slope, vec3(0));
    Floats value{};
    for (const vec3& corner : kTetrahedron) {
      for (const int i : vectors_in(lanes)) store(load(points, i) + corner * spacing, query_.position, i);
      read(lanes, value);
      for (const int i : vectors_in(lanes)) {
        store(fma(load(value, i), 0.25f, load(mean, i)), mean, i);
        store(fma(corner * (0.25f / spacing), load(value, i), load(slope, i)), slope, i);
      }
    }
  }

  // Reads the slope at each point, and returns the lanes in which the field is not flat over the samples.
  LaneSet read_slopes(const Points& points, LaneSet lanes, const Floats& value, float spacing, Points& slope) {
    Floats mean;
    read_tetrahedra(points, lanes, spacing, mean, slope);
    for (const int i : vectors_in(lanes)) {
      const Float limit = fma(length(load(slope, i)), kFlatWithin * spacing, rounding_);
      lanes &= ~lanes_of(abs(load(mean, i) - load(value, i)) <= limit, i);
    }
    return lanes;
  }

  // A slope that is taken across a crease belongs to neither face. There the samples are drawn closer together. If that
  // does not help, the point itself is moved to a place nearby where the field is that of one face.
  void find_face_slopes(Points& points, LaneSet lanes, Floats& value, Points& slope) {
    const LaneSet uneven = read_slopes(points, lanes, value, first_spacing_, slope);
    if (uneven == 0) return;
    const float spacing = first_spacing_ / 4;
    Points other_slope;
    lanes = read_slopes(points, uneven, value, spacing, other_slope);
    replace(slope, uneven, other_slope);
    for (int k = 0; k < 8 && lanes != 0; k++) {
      if (k == kMovesOffCreases && std::popcount(lanes) > kMostOnCreases) return;
      const vec3 way = kTetrahedron[k % 4] * (k < 4 ? first_spacing_ : -2 * first_spacing_);
      Points moved = points;
      for (const int i : vectors_in(lanes)) store(load(points, i) + way, moved, i);
      Floats other_value;
      read_at(moved, lanes, other_value);
      const LaneSet flat = lanes & ~read_slopes(moved, lanes, other_value, spacing, other_slope);
      replace(points, flat, moved);
      replace(value, flat, other_value);
      replace(slope, flat, other_slope);
      lanes &= ~flat;
    }
  }

  template <typename Packet>
  HWY_INLINE static void replace(Packet& to, LaneSet lanes, const Packet& from) {
    for (const int i : vectors_in(lanes)) store(select(load(lanes, i), load(from, i), load(to, i)), to, i);
  }

  Pruner pruner_;
  PrunedTape parts_;
  Query query_{};
  const vec3 clip_low_, clip_high_;
  const float cell_;
  const float rounding_;  // the field's error
  // A power of two, so that adding it to a coordinate hardly ever rounds.
  const float first_spacing_ = std::exp2(std::round(std::log2(std::max(cell_ / 48, 64 * rounding_))));
  const bool has_estimates_;  // some part's field may overstate the distance
};

}  // namespace

std::unique_ptr<meshing::FieldReader> make_field_reader(const meshing::Field& field) {
  return std::make_unique<LaneReader>(field);
}

ISOMARCH_LANES_END
