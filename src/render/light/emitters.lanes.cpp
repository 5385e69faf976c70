#include "render/light/emitters.lanes.h"

#include "math/slab.lanes.h"
#include "render/sampling/directions.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Each child of a node has at least this chance, so that a bad estimate makes no very bright sample.
constexpr float kLeastChance = 0.001f;

// Reads members of the structs of floats in a vector, each lane from its own struct.
template <typename Struct>
class Gathered {
 public:
  HWY_INLINE Gathered(const std::vector<Struct>& all, Int index)
      : first_(all.data()), start_(index * static_cast<int>(sizeof(Struct) / sizeof(float))) {}

  HWY_INLINE Float operator[](float Struct::*member) const { return gather(&(first_->*member), start_); }
  HWY_INLINE Vec3 operator[](vec3 Struct::*member) const { return read(first_->*member); }
  HWY_INLINE Vec3 times(mat3 Struct::*member, const Vec3& v) const {
    const mat3& m = first_->*member;
    return fma(read(m[0]), v.x, fma(read(m[1]), v.y, read(m[2]) * v.z));
  }

 private:
  HWY_INLINE Vec3 read(const vec3& v) const {
    return {gather(&v.x, start_), gather(&v.y, start_), gather(&v.z, start_)};
  }

  const Struct* first_;
  Int start_;
};

// An estimate of the light that a node sends to a point. `offset` runs from the point to the node's centre.
// The falloff is by the nearest distance times the farthest, which is exact for a row of lights seen from one end.
HWY_INLINE Float node_importance(const Vec3& offset, Float squared_radius, Float power) {
  return power / fma(squared_radius, 0.25f, max(dot(offset, offset) - squared_radius, 0.0f));
}

HWY_INLINE Float chance_of_first(Float first, Float second) {
  return clamp(first / max(first + second, 1e-37f), kLeastChance, 1 - kLeastChance);
}

// The rest works in a proxy's own space, where it is the unit ball or the cube from -1 to 1.

// 1 less the cosine of the half angle that the ball covers.
HWY_INLINE Float cap_height(const Vec3& origin) {
  const Float squared_sine = 1.0f / max(dot(origin, origin), 1.0f);
  return squared_sine / (1.0f + sqrt(1.0f - squared_sine));
}

HWY_INLINE Vec3 toward_ball(const Vec3& origin, const Vec2& random) {
  const Float drop = random.x * cap_height(origin);
  const Vec2 around = on_circle(2 * kPi * random.y) * sqrt(drop * (2.0f - drop));
  return Basis(-normalize(origin)).to_world({around.x, around.y, 1.0f - drop});
}

// How far the origin is in front of the nearest face on each axis; 0 if it can see neither face.
HWY_INLINE Vec3 heights_over_cube(const Vec3& origin) { return max(abs(origin) - vec3(1), 0.0f); }

// Picks a face in proportion to the origin's height over it, and so to its projected area, and then a point on it.
HWY_INLINE Vec3 toward_cube(const Vec3& origin, const Vec2& random) {
  const Vec3 heights = heights_over_cube(origin);
  const Float pick = random.x * (heights.x + heights.y + heights.z);
  const Mask on_x = pick < heights.x;
  const Mask on_y = (!on_x) & (pick < heights.x + heights.y);
  const Float within = select(on_x, pick, pick - heights.x - select(on_y, 0.0f, heights.y)) /
                       max(select(on_x, heights.x, select(on_y, heights.y, heights.z)), 1e-30f);
  const Float u = fma(saturate(within), 2.0f, -1.0f);
  const Float v = fma(random.y, 2.0f, -1.0f);
  return select(on_x, Vec3(copysign(1.0f, origin.x), u, v),
                select(on_y, Vec3(u, copysign(1.0f, origin.y), v), Vec3(u, v, copysign(1.0f, origin.z)))) -
         origin;
}

// A linear map M changes a pdf over directions by the factor det M / |M direction|^3.
HWY_INLINE Float proxy_pdf(const EmitterProxy& proxy, const Vec3& world_origin, const Vec3& world_direction) {
  const Vec3 origin = transform(proxy.inverse, world_origin - proxy.centre);
  const Vec3 mapped = transform(proxy.inverse, world_direction);
  const Float shrink = 1.0f / length(mapped);
  const Vec3 direction = mapped * shrink;
  const auto scale = static_cast<float>(std::cbrt(std::abs(glm::determinant(dmat3(proxy.inverse)))));
  const auto cube = [](Float x) HWY_ATTR { return x * x * x; };
  if (proxy.is_ball != 0) {
    const Vec3 across = cross(origin, direction);
    const Mask met = (dot(origin, origin) > 1.0f) & (dot(origin, direction) < 0.0f) & (dot(across, across) <= 1.0f);
    return select(met, cube(scale * shrink) / (2 * kPi * cap_height(origin)), 0.0f);
  }
  const RayRange range = within_box(Vec3(-1.0f) - origin, Vec3(1.0f) - origin, slab_slopes(direction), 0.0f, kInfinity);
  const Vec3 heights = heights_over_cube(origin);
  const Float sum = heights.x + heights.y + heights.z;
  // The ray may leave a thin proxy within a rounding error of where it entered.
  const Mask met = (sum > 0.0f) & (range.enter <= range.exit * 1.000001f);
  return select(met, cube(scale * shrink * range.enter) / (4.0f * sum), 0.0f);
}

// `chance` is that of picking this node, or 0 in the lanes that are not wanted.
Float pdf_under(const Emitters& emitters, const EmitterNode& node, const Vec3& origin, const Vec3& direction,
                const Float& chance) {
  const Vec3 offset = Vec3(node.centre) - origin;
  const Vec3 miss = fma(direction, -max(dot(offset, direction), 0.0f), offset);
  const Mask met = (chance > 0.0f) & (dot(miss, miss) <= node.squared_radius);
  if (!any(met)) return 0.0f;
  if (node.link < 0) {
    return select(met, chance * proxy_pdf(emitters.proxies[static_cast<size_t>(-1 - node.link)], origin, direction),
                  0.0f);
  }
  const EmitterNode* children = &emitters.nodes[static_cast<size_t>(node.link)];
  const auto importance = [&](const EmitterNode& child) HWY_ATTR {
    return node_importance(Vec3(child.centre) - origin, child.squared_radius, child.power);
  };
  const Float first = chance_of_first(importance(children[0]), importance(children[1]));
  const Float own = select(met, chance, 0.0f);
  return pdf_under(emitters, children[0], origin, direction, own * first) +
         pdf_under(emitters, children[1], origin, direction, own * (1.0f - first));
}

}  // namespace

EmitterSample sample_emitters(const Emitters& emitters, const Vec3& origin, Float choice, const Vec2& random) {
  // Each lane goes down the tree by itself. The random number is rescaled at each node, to serve the next.
  Float link = emitters.nodes[0].link;
  while (any(link >= 0.0f)) {
    const Mask inner = link >= 0.0f;
    const Int child = to_int(max(link, 0.0f));
    const auto importance = [&](Int index) HWY_ATTR {
      const Gathered node(emitters.nodes, index);
      return node_importance(node[&EmitterNode::centre] - origin, node[&EmitterNode::squared_radius],
                             node[&EmitterNode::power]);
    };
    const Float first = chance_of_first(importance(child), importance(child + 1));
    const Mask takes_first = choice < first;
    choice = min(select(takes_first, choice / first, (choice - first) / (1.0f - first)), 0.9999999f);
    link = select(inner, Gathered(emitters.nodes, select(takes_first, child, child + 1))[&EmitterNode::link], link);
  }

  const Gathered proxy(emitters.proxies, to_int(-1.0f - link));
  const Vec3 local = proxy.times(&EmitterProxy::inverse, origin - proxy[&EmitterProxy::centre]);
  const Mask ball = proxy[&EmitterProxy::is_ball] > 0.0f;
  Vec3 toward = toward_cube(local, random);
  if (any(ball)) toward = select(ball, toward_ball(local, random), toward);
  const Vec3 direction = normalize(proxy.times(&EmitterProxy::axes, toward));
  const Mask valid = (select(ball, dot(local, local), largest(abs(local))) > 1.0f) & (dot(direction, direction) > 0.5f);
  return {select(valid, direction, vec3(0, 1, 0)), valid};
}

Float emitters_pdf(const Emitters& emitters, const Vec3& origin, const Vec3& direction, Mask active) {
  const Float pdf = pdf_under(emitters, emitters.nodes[0], origin, direction, select(active, Float(1.0f), 0.0f));
  return select(pdf < 1e30f, pdf, 1e30f);
}

ISOMARCH_LANES_END
