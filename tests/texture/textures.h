// What the texture tests share: small images, ways to look textures up, and one texture of each kind.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "each_isa.h"
#include "texture/image/pyramid.h"
#include "texture/lookup/definition.h"
#include "texture/lookup_kernels.h"

namespace isomarch {

using Magnify = ImagePattern::Magnify;
using Minify = ImagePattern::Minify;
using Tiling = ImagePattern::Tiling;

inline constexpr std::array kMinifies{Minify::anisotropic, Minify::ewa,         Minify::trilinear,
                                      Minify::ripmap,      Minify::summed_area, Minify::none};
inline constexpr std::array kMagnifies{Magnify::bilinear, Magnify::nearest, Magnify::smoothstep, Magnify::quintic,
                                       Magnify::bicubic};
inline constexpr std::array kMipFilters{MipFilter::kaiser, MipFilter::lanczos, MipFilter::gaussian, MipFilter::box};
inline constexpr std::array kTilings{Tiling::offset, Tiling::voronoi, Tiling::virtual_pattern, Tiling::hex};

// Numbers in -1..1.
class Chance {
 public:
  float operator()() { return std::uniform_real_distribution<float>(-1, 1)(engine_); }
  vec3 point() { return {(*this)(), (*this)(), (*this)()}; }
  vec2 pair() { return {(*this)(), (*this)()}; }

 private:
  std::mt19937 engine_{1};
};

template <class Sample = float>
Image image_of(int width, int height, const std::function<vec4(int, int)>& texel) {
  std::vector<Sample> samples;
  for (int i = 0; i < width * height; i++) {
    const vec4 value = texel(i % width, i / width);
    samples.insert(samples.end(), {Sample(value.r), Sample(value.g), Sample(value.b), Sample(value.a)});
  }
  return {width, height, std::move(samples), true};
}

inline Image random_image(int width, int height) {
  Chance chance;
  return image_of(width, height, [&](int, int) { return vec4(chance.point() * 0.5f + 0.5f, 1); });
}

// Red is u and green is v, with the origin at the bottom left.
inline Image coordinate_image() {
  return image_of(64, 64, [](int x, int y) { return vec4((x + 0.5f) / 64, 1 - (y + 0.5f) / 64, 0, 1); });
}

inline Paint paint_of(const Pattern& pattern, const Mapping& mapping = {}, const Filtering& filtering = {}) {
  return {.texture = make_texture({pattern, mapping, filtering})};
}

inline Paint image_paint(const Image& image, ImagePattern pattern = {}, PyramidSettings settings = {},
                         const Mapping& mapping = {}) {
  settings.structure = structure_for(pattern.minify);
  pattern.pyramid = build_pyramid(image, settings);
  return paint_of(pattern, mapping);
}

// On the floor, where the planar projection gives these coordinates.
inline TestPoint at_uv(vec2 uv, vec2 dx = vec2(0), vec2 dy = vec2(0)) {
  return {{uv.x, 0, -uv.y}, {dx.x, 0, -dx.y}, {dy.x, 0, -dy.y}};
}

// On a sphere of radius 1, under a square footprint.
inline TestPoint on_sphere(const vec3& toward, float width) {
  const vec3 normal = glm::normalize(toward);
  const vec3 right = glm::normalize(glm::cross(vec3(0.01f, 1, 0.02f), normal));
  return {normal, right * width, glm::cross(right, normal) * width, normal};
}

class TextureTest : public testing::TestWithParam<Isa> {
 protected:
  static std::vector<vec3> all(const Paint& paint, const std::vector<TestPoint>& points, Query query = Query::color) {
    return ISOMARCH_DISPATCH(GetParam(), look_up_all)(query, paint, points);
  }
  static vec3 one(const Paint& paint, const TestPoint& point, Query query = Query::color) {
    return all(paint, {point}, query)[0];
  }
  static vec3 mean(const Paint& paint, const std::vector<TestPoint>& points) {
    dvec3 sum(0);
    for (const vec3& value : all(paint, points)) sum += value;
    return sum / static_cast<double>(points.size());
  }

  // The mean of unfiltered points on a Fibonacci lattice over the footprint.
  static vec3 dense_mean(const Paint& paint, const TestPoint& point, int count = 1597) {
    std::vector<TestPoint> points(count, {.normal = point.normal});
    for (int i = 0; i < count; i++) {
      points[i].position = point.position + point.dpdx * ((i + 0.5f) / count - 0.5f) +
                           point.dpdy * static_cast<float>(std::fmod((i + 0.5) * std::numbers::phi, 1) - 0.5);
    }
    return mean(paint, points);
  }

  std::vector<TestPoint> scattered(int count, float reach, float width = 0) {
    std::vector<TestPoint> points(count);
    for (TestPoint& point : points) point = at_uv(chance.pair() * reach, {width, 0}, {0, width});
    return points;
  }

  Chance chance;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a class.
#define TEXTURE_SUITE(Suite)                                                \
  class Suite : public TextureTest {};                                      \
  INSTANTIATE_TEST_SUITE_P(Isa, Suite, testing::ValuesIn(supported_isas()), \
                           [](const auto& test) { return std::string(isa_name(test.param)); })
// NOLINTEND(bugprone-macro-parentheses)

inline testing::AssertionResult near(const vec3& got, const vec3& wanted, float tolerance) {
  if (glm::all(glm::lessThanEqual(glm::abs(got - wanted), vec3(tolerance)))) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "got " << got.x << " " << got.y << " " << got.z << ", wanted " << wanted.x
                                     << " " << wanted.y << " " << wanted.z;
}

// Every kind of pattern, filter, tiling and projection that can be a field too. All values are about 0..1.
inline const std::vector<std::pair<std::string, Paint>>& every_kind() {
  static const auto kKinds = [] {
    const Paint checker = paint_of(Checker{});
    const Paint fbm = paint_of(Noise{.octaves = 4});
    const Image image = random_image(13, 6);
    Chance chance;
    const Image veiled = image_of(8, 8, [&](int, int) { return vec4(chance.point(), chance()) * 0.5f + 0.5f; });
    std::vector<std::pair<std::string, Paint>> kinds{
        {"checker", checker},
        {"solid checker", paint_of(Checker{}, {.projection = TextureProjection::solid})},
        {"sheared stripes", paint_of(Stripes{.width = 0.3f}, {.size = dvec2(0.5, 2), .shear = {1, 0}})},
        {"grid", paint_of(GridLines{})},
        {"dots", paint_of(Dots{})},
        {"touching dots", paint_of(Dots{.radius = 0.5f})},
        {"bricks", paint_of(Bricks{.variation = 0.5f})},
        {"gradient", paint_of(Gradient{.form = Gradient::Form::radial})},
        {"mix", paint_of(Combination{Combination::Operation::mix, checker, {vec3(0.3f)}, fbm})},
        {"product", paint_of(Combination{Combination::Operation::multiply, fbm, fbm}, {.size = dvec3(0.5)})},
        {"ramp", paint_of(Ramp{fbm, {{0.2f, vec3(0)}, {0.8f, vec3(1)}}})},
        {"step", paint_of(Ramp{fbm, {{0.5f, vec3(0)}, {0.5f, vec3(1)}}})},
        {"table", paint_of(Ramp{fbm, {}, image_paint(image).texture})},
        {"warp", paint_of(Warp{checker, fbm})},
        {"alpha", image_paint(veiled, {.under = fbm})},
        {"border", image_paint(image, {}, {.wrap = {Wrap::border, Wrap::mirror}})},
        {"bytes",
         image_paint(image_of<uint8_t>(9, 9, [&](int, int) { return vec4(chance.point() * 127.0f + 128.0f, 255); }))}};
    const auto add = [&](const char* name, auto which, const Paint& paint) {
      kinds.emplace_back(name + std::to_string(static_cast<int>(which)), paint);
    };
    for (int kind = 0; kind <= static_cast<int>(Noise::Kind::wood); kind++) {
      add("noise ", kind, paint_of(Noise{static_cast<Noise::Kind>(kind), 2}));
    }
    for (const Minify minify : kMinifies) add("minify ", minify, image_paint(image, {.minify = minify}));
    for (const Magnify magnify : kMagnifies) add("magnify ", magnify, image_paint(image, {.magnify = magnify}));
    for (const Tiling tiling : kTilings) add("tiling ", tiling, image_paint(image, {.tiling = tiling}));
    for (int which = 1; which < static_cast<int>(TextureProjection::solid); which++) {
      add("projection ", which,
          image_paint(image, {}, {}, {.projection = static_cast<TextureProjection>(which), .size = dvec3(0.7)}));
    }
    return kinds;
  }();
  return kKinds;
}

}  // namespace isomarch
