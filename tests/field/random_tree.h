// Seeded random shape trees, about one unit across at each level, with every type of node.
#pragma once

#include <random>

#include "field/shapes.h"

namespace isomarch {

class RandomTrees {
 public:
  explicit RandomTrees(unsigned seed) : random_(seed) {}

  // A bounded solid. Half of its nodes get one of the first `materials` materials.
  Shape tree(int depth, int materials = 0) {
    Shape shape = depth == 0 ? solid() : below(5) < 2 ? changed(tree(depth - 1, materials)) : csg(depth, materials);
    shape.placement = {dvec3(between(0.7, 1.2)), within(180), within(0.3 + 0.2 * depth)};
    if (below(8) == 0) shape.placement.scale *= dvec3(between(0.5, 1), -1, between(1, 1.5));
    if (materials > 0 && below(2) == 0) shape.material = below(materials);
    return shape;
  }

  float between(double low, double high) {
    return static_cast<float>(std::uniform_real_distribution(low, high)(random_));
  }
  int below(int count) { return static_cast<int>(random_() % count); }
  dvec3 within(double reach) { return {between(-reach, reach), between(-reach, reach), between(-reach, reach)}; }

  // Whether to use the Mandelbulb, the Mandelbox and the Julia set, whose fields are only estimates.
  bool with_estimates = true;

 private:
  float size() { return between(0.2, 0.6); }
  vec3 sizes() { return within(0.2) + 0.35; }
  float rate() { return between(0.2, 4) * (below(2) == 0 ? -1.0f : 1.0f); }

  static Shape cut_to_ball(Shape endless, float radius) {
    return joined(Csg::Kind::intersect, 0, {leaf(Sphere{radius}), std::move(endless)});
  }

  Shape solid() {
    switch (below(with_estimates ? 22 : 19)) {
      case 0: return leaf(Sphere{size()});
      case 1: return leaf(Cuboid{sizes(), between(0, 0.1)});
      case 2: return leaf(Torus{between(0.3, 0.5), between(0.05, 0.2)});
      case 3: return leaf(Cylinder{size(), size(), between(0, 0.1)});
      case 4: return leaf(Cone{size(), below(2) == 0 ? 0 : size(), size()});
      case 5: return leaf(Capsule{within(0.4), within(0.4), size() / 2});
      case 6: return leaf(Ellipsoid{sizes()});
      case 7: return leaf(BoxFrame{sizes(), between(0.05, 0.15)});
      case 8: return leaf(ChainLink{size() / 2, between(0.05, 0.1), size() / 2});
      case 9: return leaf(Platonic{static_cast<Platonic::Kind>(below(4)), size() + 0.1f});
      case 10: return leaf(SquarePyramid{size(), size()});
      case 11: return leaf(Prism{Star::regular_polygon(3 + below(5), size()), size()});
      case 12: return cut_to_ball(leaf(HalfSpace{}), size());
      case 13: return cut_to_ball(leaf(Gyroid{size() + 0.2f, between(0.03, 0.1)}), size());
      case 14: return cut_to_ball(leaf(Terrain{map(), size() / 2}), size());
      case 15: return modified(Extrude{size(), between(0, 0.05)}, profile(1));
      case 16: return modified(Revolve{size()}, profile(1));
      case 17: return leaf(Menger{size(), 1 + below(2)});
      case 18: return leaf(Sierpinski{size() + 0.2f, 1 + below(2)});
      case 19: return shrunk(Mandelbulb{8, 2}, 0.5);
      case 20: return shrunk(Mandelbox{.iterations = 3}, 0.25);
      default: return shrunk(Julia{.iterations = 3}, 0.4);
    }
  }

  static Shape shrunk(const Primitive& primitive, double scale) {
    return joined(Csg::Kind::unite, 0, {{.form = primitive, .placement = {.scale = dvec3(scale)}}});
  }

  Shape profile(int depth) {
    Shape shape;
    switch (below(depth > 0 ? 5 : 4)) {
      case 0: shape = leaf(Sphere{size() / 2}); break;
      case 1: shape = leaf(Cuboid{{size() / 2, size() / 2, 1}}); break;
      case 2: shape = leaf(Star::with_valleys_at(0.15f, 3 + below(4), size())); break;
      case 3: shape = leaf(polygon({{-size(), -0.2f}, {size(), -0.2f}, {0, 0}, {0.1f, size()}})); break;
      default: shape = joined(static_cast<Csg::Kind>(below(3)), size() / 4, {profile(0), profile(0)});
    }
    shape.placement = {.rotate_degrees = {0, 0, between(0, 360)}, .translate = within(0.1) * dvec3(1, 1, 0)};
    return shape;
  }

  std::shared_ptr<const HeightMap> map() {
    return noise_relief({.kind = static_cast<Noise::Kind>(below(2)), .octaves = 1 + below(3)}, size() + 0.2);
  }

  Shape changed(Shape child) {
    switch (below(10)) {
      case 0: return modified(Offset{between(-0.05, 0.15)}, std::move(child));
      case 1: return modified(Shell{between(0.02, 0.08)}, std::move(child));
      case 2: return modified(Elongate{glm::max(within(0.3), 0.0)}, std::move(child));
      case 3: return modified(Twist{rate()}, std::move(child));
      case 4: return modified(Bend{rate() / 2}, std::move(child));
      case 5: return modified(Mirror{{true, below(2) == 0, below(2) == 0}}, std::move(child));
      case 6: return modified(Repeat{sizes() * 2.0f, {1 + below(3), 1, 1 + below(2)}}, std::move(child));
      case 7: return cut_to_ball(modified(Repeat{sizes() * vec3(3, 0, 3)}, std::move(child)), 1);
      case 8: return modified(Ring{1 + below(7)}, std::move(child));
      default: return modified(Displace{map(), between(-0.1, 0.2)}, std::move(child));
    }
  }

  Shape csg(int depth, int materials) {
    Csg csg{below(2) == 0 ? Csg::Kind::unite : static_cast<Csg::Kind>(below(4))};
    if (csg.kind == Csg::Kind::morph) {
      csg.amount = between(0, 1);
    } else if (below(3) != 0) {
      (below(3) == 0 ? csg.chamfer : csg.smooth) = between(0.02, 0.25);
    }
    Shape shape{csg};
    const int children = csg.kind == Csg::Kind::intersect || csg.kind == Csg::Kind::morph ? 2 : 2 + below(4);
    for (int i = 0; i < children; i++) shape.children.push_back(tree(below(depth), materials));
    return shape;
  }

  std::mt19937 random_;
};

}  // namespace isomarch
