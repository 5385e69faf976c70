#include "render/integrator/direct.lanes.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "render/integrator/direct_lighting.lanes.h"
#include "render/integrator/shadow_catcher.lanes.h"
#include "render/integrator/surroundings.lanes.h"
#include "render/light/background.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/transport/trace.lanes.h"
#include "render/transport/transmittance.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// After this many of the camera's packets, the queue is emptied although its last packets are not full.
constexpr size_t kMostWaiting = 32;
// With this many samples, those of a pixel on an edge take turns at the probes of ambient occlusion.
constexpr float kSamplesTakingTurns = 24;

HWY_INLINE Vec3 rough_background(const View& view, const Rays& rays, const Branch& branch, Mask active, int i) {
  const Float prefiltered = prefiltered_share(load(branch.alpha, i));
  Vec3 color = vec3(0);
  const Mask sharp = active & (prefiltered < 1.0f);
  if (any(sharp)) color = select(sharp, background_color(view.scene.world.background, rays, i, sharp), color);
  if (!any(active & (prefiltered > 0.0f))) return color;
  return fma(prefiltered_sky(view.scene.sky->prefiltered, load(rays.direction, i), load(branch.ray_alpha, i)),
             prefiltered, color * (1.0f - prefiltered));
}

// Estimates the fraction of a rough lobe that falls on the object which its one ray hit. The fraction falls toward the
// object's silhouette, and as the lobe grows wider than the object.
void find_coverage(const Bounce& at, const Floats& alpha, Floats& coverage) {
  fill(coverage, 1);
  for (const Owners::Owner& owner : at.surface.owners) {
    const Box& box = owner.part->instruction->bounds.box;
    const auto radius = static_cast<float>(0.3 * glm::length(box.size()));
    for (const int i : vectors_in(owner.lanes)) {
      const Float facing = dot(load(at.rays.direction, i), load(at.surface.patch.normal, i));
      const Float angle = 2.0f * load(alpha, i);
      const Float depth = box.bounded() ? square(facing) * radius / max(load(at.hits.t, i), 1e-30f) : abs(facing);
      const Mask partly = load(owner.lanes & ~at.surface.inside, i) & (angle > 0.0f);
      store(select(partly, 1.0f - exp(-depth / angle), load(coverage, i)), coverage, i);
    }
  }
}

// Each of the rays that blur a reflection would show its own copy of a sharp highlight. So the lobes that they meet are
// made about as wide as the one that they were spread over (Kaplanyan and Dachsbacher 2013), and as wide as the
// normal turns over the patch that each ray stands for.
void regularise(const View& view, const Branch& branch, const Bounce& at, Bsdf& bsdf) {
  const Rays& rays = at.rays;
  for (const int i : vectors_in(rays.lanes)) {
    const Float patch = min(length(load(at.surface.patch.dpdx, i)), length(load(at.surface.patch.dpdy, i)));
    const Float turn = select(load(branch.turns, i) >= 0.0f, abs(load(at.surface.curvature, i)) * patch, 0.0f);
    const Float least = min(length(Vec2(load(branch.alpha, i) - load(branch.uncovered, i), turn)), 1.0f);
    const Mask widens = load(rays.lanes, i) & (least > load(bsdf.alpha, i) + kLeastAlpha);
    if (!any(widens)) continue;
    const Float albedo = load(bsdf.albedo, i);
    widen_lobe(view, rays, select(widens, least, 0.0f), bsdf, i);
    store(select(widens, load(bsdf.albedo, i), albedo), bsdf.albedo, i);
  }
}

// A highlight or a reflection can change within a pixel, unseen, where the normal varies by more than the lobe is wide.
// A smooth curve does so only if it is polished, and more tamely than bumps unless it is as tight as a wire.
void find_glitter(const Bsdf& bsdf, const Bounce& at, Floats& glitter) {
  for (const int i : vectors_in(at.material.glossy)) {
    const Float alpha = square(load(at.material.gloss.roughness, i));
    const Float excess = fma(unevenness(at, bsdf, i), std::sqrt(at.siblings.samples), -3.0f * alpha);
    const Float tightness = fma(smoothstep(0.6f, 1.5f, excess), 0.7f, 0.3f);
    const Float polish = 1.0f - smoothstep(0.02f, 0.04f, alpha);
    const Float most = select(load(at.material.bumped, i), 1.0f, tightness * polish);
    store(select(load(at.material.glossy, i), most * smoothstep(0.02f, 0.12f, excess), 0.0f), glitter, i);
  }
}

// Finds the light along a packet's traced rays, but for what the rays that it queues will add.
class PacketShader {
 public:
  // `sight` is null unless the rays are the camera's.
  PacketShader(Workspaces& spaces, const Bounce& at, Branches& branches, Light& light, Sight* sight)
      : spaces_(spaces),
        view_(spaces.view),
        at_(at),
        branch_(sight == nullptr ? &at.branch : nullptr),
        branches_(branches),
        light_(light),
        sight_(sight),
        transparent_(sight != nullptr && spaces.scene.world.image.transparent) {}

  // Returns whether it queued any rays.
  bool run() {
    veiled_ = cross_medium(spaces_, at_, transparent_ ? at_.hits.lanes : at_.rays.lanes, veil_);
    bool queued = false;
    if (at_.hits.lanes != 0) {
      if (branch_ != nullptr) find_coverage(at_, branch_->uncovered, coverage_);
      Lighting lighting;
      if (branch_ != nullptr) lighting.turns = &branch_->turns;
      const bool takes_turns = spaces_.whole.refinement > 1 && at_.siblings.samples >= kSamplesTakingTurns;
      if (branch_ == nullptr && takes_turns) lighting.turns = &at_.siblings.index;
      at_.material.glossy == 0 ? shade_matte(lighting) : void(queued = shade_glossy(lighting));
    }
    add_background();
    if (branch_ != nullptr && view_.lights.shows_through_glass()) add_lamps_beyond_glass();
    if (veiled_) add_veil();
    return queued;
  }

 private:
  void shade_matte(Lighting& lighting) {
    gather_light(spaces_, at_, nullptr, lighting);
    for (const int i : vectors_in(at_.hits.lanes)) {
      const Vec3 light = load(lighting.diffuse, i);
      store(load(at_.material.emission, i) + load(at_.material.color, i) * light, light_.color, i);
      store(luminance(light), light_.shading, i);
      store(load(at_.material.signature, i), light_.signature, i);
    }
  }

  HWY_NOINLINE bool shade_glossy(Lighting& lighting) {
    const MaterialParameters& material = at_.material;
    Bsdf bsdf;
    find_bsdf(*at_.work, at_.rays, at_.surface, material, bsdf);
    if (branch_ != nullptr) regularise(view_, *branch_, at_, bsdf);
    gather_light(spaces_, at_, &bsdf, lighting);
    Points passed;
    for (const int i : vectors_in(at_.hits.lanes)) {
      const Vec3 light = load(lighting.diffuse, i);
      const Vec3 highlight = load(bsdf.reflected, i) * load(lighting.highlight, i);
      const Float matte = (1.0f - load(material.gloss.metallic, i)) * (1.0f - load(material.gloss.transmission, i));
      store(load(material.emission, i) + load(bsdf.diffuse, i) * light + highlight, light_.color, i);
      store(luminance(fma(light, matte, highlight)), light_.shading, i);
      store(load(material.signature, i), light_.signature, i);
      store((veiled_ ? load(veil_.transmittance, i) : vec3(1)) * covered(i), passed, i);
    }
    if (sight_ != nullptr) find_glitter(bsdf, at_, sight_->glitter);
    return add_lobes(spaces_, {at_, branch_, bsdf, lighting.unoccluded, passed}, branches_, light_.color,
                     sight_ != nullptr ? &sight_->shared : nullptr);
  }

  HWY_INLINE Float covered(int i) const {
    return select(load(at_.hits.lanes, i), branch_ != nullptr ? load(coverage_, i) : Float(1.0f), 0.0f);
  }

  void add_background() {
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Mask hit = load(at_.hits.lanes, i);
      const Mask shows = load(at_.rays.lanes, i) & (covered(i) < 1.0f);
      if (transparent_) store(covered(i), sight_->alpha, i);
      if (all(hit) && !any(shows)) continue;
      Vec3 color = select(hit, load(light_.color, i), vec3(0));
      if (!transparent_ && any(shows)) {
        Vec3 sky = branch_ != nullptr ? rough_background(view_, at_.rays, *branch_, shows, i)
                                      : background_color(view_.scene.world.background, at_.rays, i, shows);
        // Past the outline of what the ray hit, the lobe may see more of a room.
        if (any(shows & hit)) sky = select(hit, sky_or_walls(view_, sky), sky);
        color = select(shows, mix(sky, color, covered(i)), color);
      }
      store(color, light_.color, i);
      store(select(hit, load(light_.signature, i), 0.0f), light_.signature, i);
      store(select(hit, load(light_.shading, i) * covered(i), 0.0f), light_.shading, i);
    }
  }

  void add_lamps_beyond_glass() {
    for (const int i : vectors_in(at_.rays.lanes)) {
      const Mask refracted = load(branch_->refracted, i) > 0.0f;
      if (!any(refracted)) continue;
      const Vec3 light = select(refracted, lamps_beyond_glass(view_, at_, load(branch_->alpha, i), i), vec3(0));
      store(load(light_.color, i) + light, light_.color, i);
      store(load(light_.shading, i) + luminance(light), light_.shading, i);
    }
  }

  void add_veil() {
    for (const int i : vectors_in(at_.rays.lanes)) {
      const Vec3 passed = load(veil_.transmittance, i);
      const Vec3 light = load(veil_.light, i);
      store(load(light_.color, i) * passed + light, light_.color, i);
      store(fma(load(light_.shading, i), luminance(passed), luminance(light)), light_.shading, i);
      if (transparent_) store(mix(1.0f, load(sight_->alpha, i), load(veil_.air_transmittance, i)), sight_->alpha, i);
    }
  }

  Workspaces& spaces_;
  const View& view_;
  const Bounce& at_;
  const Branch* branch_;
  Branches& branches_;
  Light& light_;
  Sight* sight_;
  bool transparent_;
  bool veiled_ = false;
  Veil veil_;
  Floats coverage_;
};

}  // namespace

void DirectTracer::start(const FilmPoints& film, Receiver receiver) {
  cast_rays(spaces_.view.camera, film, camera_.rays);
  number_samples(film, camera_.siblings);
  const bool adaptive = spaces_.scene.world.image.samples == ImageSettings::kAutoSamples;
  camera_.siblings.resolve_turns = !adaptive;
  camera_.finds_grazing = adaptive && film.spacing == 1;
  start(std::move(receiver));
}

const Light& DirectTracer::start(Receiver receiver) {
  if (waiting_ == slots_.size()) slots_.push_back(std::make_unique_for_overwrite<Waiting>());
  Waiting& slot = *slots_[waiting_];
  Sight& sight = slot.sight;
  const float exposure = spaces_.scene.exposure;
  trace_camera_rays(spaces_, camera_);
  const ShadowCatch caught(spaces_, camera_, nullptr);
  if (camera_.hits.lanes != 0 && camera_.material.glossy != 0) {
    Contribution& contribution = camera_.contribution;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(to_float(lane_index() + static_cast<int>(waiting_ * kPacketSize + i)), contribution.sample, i);
    }
    fill(contribution.factors.color, vec3(exposure));
    fill(contribution.factors.shading, exposure);
    fill(contribution.factors.signature, 1);
    fill(contribution.shared, 0);
  }
  fill(sight.glitter, 0);
  sight.shared.lanes = 0;
  slot.gains = PacketShader(spaces_, camera_, branches_, sight, &sight).run();
  caught.apply(sight.color, sight.alpha);
  caught.mark(sight.shading);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(exposed(spaces_.scene, load(sight.color, i)), sight.color, i);
    store(load(sight.shading, i) * exposure, sight.shading, i);
    store(load(camera_.hits.t, i), sight.depth, i);
  }
  sight.grazing = camera_.hits.grazing;
  sight.rough = camera_.hits.rough;
  if (waiting_ == 0 && !slot.gains) {
    receiver(sight);
    return sight;
  }

  slot.receiver = std::move(receiver);
  if (slot.gains) std::ranges::fill(slot.sums, Waiting::Sums{});
  bounced_.siblings.samples = camera_.siblings.samples;
  ++waiting_ < kMostWaiting ? drain(kPacketSize) : finish();
  return sight;
}

void DirectTracer::drain(int least) {
  while (branches_.queue.pop(least, bounced_.rays, bounced_.medium, bounced_.columns())) {
    bounced_.blurred = 0;
    for (const int i : vectors_in(bounced_.rays.lanes)) {
      bounced_.blurred |= lanes_of(load(bounced_.branch.turns, i) >= 0.0f, i);
    }
    trace_spawned_rays(spaces_, bounced_, [this]() HWY_ATTR {
      Light light;
      PacketShader(spaces_, bounced_, branches_, light, nullptr).run();
      add_to_samples(light);
    });
  }
}

void DirectTracer::add_to_samples(const Light& light) {
  const Contribution& contribution = bounced_.contribution;
  for (LaneSet rest = bounced_.rays.lanes; rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    const auto sample = static_cast<size_t>(static_cast<int>(contribution.sample[lane]));
    Waiting::Sums& sums = slots_[sample / kPacketSize]->sums[sample % kPacketSize];
    const dvec3 color = light.color[lane] * contribution.factors.color[lane];
    sums.color += color;
    sums.shared += color * static_cast<double>(contribution.shared[lane]);
    sums.shading += light.shading[lane] * contribution.factors.shading[lane];
    sums.signature += light.signature[lane] * contribution.factors.signature[lane];
  }
}

void DirectTracer::finish() {
  drain(1);
  for (const std::unique_ptr<Waiting>& slot : std::span(slots_).first(std::exchange(waiting_, 0))) {
    Sight& sight = slot->sight;
    for (int lane = 0; lane < kPacketSize && slot->gains; lane++) {
      const Waiting::Sums& sums = slot->sums[lane];
      sight.color.set(lane, sight.color[lane] + vec3(sums.color));
      sight.shading[lane] += static_cast<float>(sums.shading);
      sight.signature[lane] += static_cast<float>(sums.signature);
      for (int c = 0; c < 3; c++) sight.shared.light[c][lane] = static_cast<float>(sums.shared[c]);
    }
    for (int i = 0; i < kPacketSize && slot->gains; i += kLanes) store(bounded(load(sight.color, i)), sight.color, i);
    slot->receiver(sight);
  }
}

ISOMARCH_LANES_END
