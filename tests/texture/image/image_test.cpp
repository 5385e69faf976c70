#include "io/error.h"
#include "math/color.h"
#include "texture/image/reduce.h"
#include "texture/textures.h"

namespace isomarch {
namespace {

TEXTURE_SUITE(Images);

constexpr auto kTopLeft = ImagePattern::Origin::top_left;

vec3 texel(const Image& image, int x, int y) {
  const float* at = &std::get<Image::Floats>(image.samples)[image.index(x, y)];
  return {at[0], at[1], at[2]};
}

double keys(double x) {
  x = std::abs(x);
  return x < 1 ? 1.5 * x * x * x - 2.5 * x * x + 1 : -0.5 * x * x * x + 2.5 * x * x - 4 * x + 2;
}

TEST_P(Images, MagnifyToTheKnownAnswers) {
  const Image image = random_image(256, 256);
  const auto at = [&](Magnify magnify) {
    return one(image_paint(image, {.minify = Minify::none, .magnify = magnify, .origin = kTopLeft}),
               at_uv({0.32f, 0.29f}));
  };
  const auto blend = [&](auto shape) {
    return glm::mix(glm::mix(texel(image, 81, 73), texel(image, 82, 73), shape(0.42f)),
                    glm::mix(texel(image, 81, 74), texel(image, 82, 74), shape(0.42f)), shape(0.74f));
  };
  EXPECT_TRUE(near(at(Magnify::nearest), texel(image, 81, 74), 1e-6f));
  EXPECT_TRUE(near(at(Magnify::bilinear), blend([](float x) { return x; }), 1e-4f));
  EXPECT_TRUE(near(at(Magnify::smoothstep), blend([](float x) { return x * x * (3 - 2 * x); }), 1e-4f));
  EXPECT_TRUE(near(at(Magnify::quintic), blend([](float x) { return x * x * x * (6 * x * x - 15 * x + 10); }), 1e-4f));
  vec3 cubic(0);
  for (int y = 72; y < 76; y++) {
    for (int x = 80; x < 84; x++) cubic += texel(image, x, y) * static_cast<float>(keys(x - 81.42) * keys(y - 73.74));
  }
  EXPECT_TRUE(near(at(Magnify::bicubic), cubic, 1e-4f));
}

TEST_P(Images, DecodeEverySrgbCode) {
  const Image codes = image_of<uint8_t>(256, 1, [](int x, int) { return vec4(x, 255 - x, x, 255); });
  const Paint color = image_paint(codes);
  const Paint data = image_paint(codes, {}, {.color_space = ColorSpace::linear});
  for (int x = 0; x < 256; x++) {
    const dvec3 encoded = dvec3(x, 255 - x, x) / 255.0;
    const vec3 linear(linear_from_srgb(encoded.x), linear_from_srgb(encoded.y), linear_from_srgb(encoded.z));
    EXPECT_TRUE(near(one(color, at_uv({(x + 0.5f) / 256, 0.5f})), linear, 1e-5f));
    EXPECT_TRUE(near(one(data, at_uv({(x + 0.5f) / 256, 0.5f})), encoded, 1e-6f));
  }
  const Image words = image_of<uint16_t>(1, 1, [](int, int) { return vec4(0.9f, 0.8f, 0.7f, 1) * 65535.0f; });
  EXPECT_TRUE(near(one(image_paint(words), {}), {0.787f, 0.604f, 0.448f}, 5e-4f));
}

TEST_P(Images, MinifyInLinearLight) {
  const Image image = image_of<uint8_t>(32, 32, [](int x, int y) { return vec4(vec2((x + y) % 2 * 255), 0, 255); });
  for (const Minify minify : kMinifies) {
    if (minify == Minify::none) continue;
    const vec3 value = one(image_paint(image, {.minify = minify}), at_uv({0.3f, 0.4f}, {0.25f, 0}, {0, 0.25f}));
    EXPECT_EQ(std::lround(255 * srgb_from_linear(value.x + 5e-4)), 188);
  }
}

TEST_P(Images, KeepAConstantAndTheMeanAtAnySize) {
  for (const auto& [width, height] : {std::pair{1, 1}, {7, 5}, {37, 2}, {16, 16}}) {
    const Image plain = image_of<uint8_t>(width, height, [](int, int) { return vec4(200, 100, 3, 255); });
    const vec3 color(linear_from_srgb(200 / 255.0), linear_from_srgb(100 / 255.0), linear_from_srgb(3 / 255.0));
    const Image noisy = random_image(width, height);
    vec3 average(0);
    for (int i = 0; i < width * height; i++)
      average += texel(noisy, i % width, i / width) / static_cast<float>(width * height);
    for (const Minify minify : kMinifies) {
      for (const MipFilter filter : kMipFilters) {
        const Paint flat = image_paint(plain, {.minify = minify, .magnify = Magnify::bicubic}, {.mip_filter = filter});
        const Paint paint = image_paint(noisy, {.minify = minify}, {.mip_filter = filter});
        for (const float size : {0.01f, 0.2f, 3.0f}) {
          const TestPoint slanted = at_uv(chance.pair(), vec2(0.2f, -0.2f) * size, vec2(size));
          EXPECT_TRUE(near(one(flat, slanted), color, 3e-5f));
          EXPECT_TRUE(near(dense_mean(paint, at_uv({}, {1, 0}, {0, 1})), average, 3e-3f));
          std::vector<TestPoint> lattice(377, slanted);
          for (int i = 0; i < 377; i++) lattice[i].position = vec3(i, 0, i * 233 % 377) / 377.0f;
          EXPECT_TRUE(near(mean(paint, lattice), average, 5e-3f))
              << width << " " << static_cast<int>(minify) << " " << size;
        }
      }
    }
  }
}

TEST(Reductions, KeepTheMeanAndThePlaceOfASunAndNeverRingBelowZero) {
  for (const MipFilter filter : kMipFilters) {
    for (const Wrap wrap : {Wrap::repeat, Wrap::clamp}) {
      for (const int sun : {0, 11, 22}) {
        const RowSource source{23, 1, [&](int, std::span<vec4> row) {
                                 for (int x = 0; x < 23; x++) row[x] = vec4(vec3(x == sun ? 1e5f : 1), 1);
                               }};
        std::vector<vec4> result;
        reduce(source, 11, 1, {filter, {wrap, wrap}, vec4(0, 0, 0, 1), vec4(vec3(1e5f), 1)},
               [&](int, std::span<const vec4> row) { result.assign(row.begin(), row.end()); });
        double sum = 0;
        for (const vec4& value : result) sum += value.x;
        EXPECT_NEAR(sum / 11 / ((1e5 + 22) / 23), 1, 1e-5);
        EXPECT_GT(std::ranges::min(result, {}, &vec4::x).x, 0.3f);
        EXPECT_EQ(std::ranges::max_element(result, {}, &vec4::x) - result.begin(), sun * 10 / 22);
        const bool crosses = wrap == Wrap::repeat && filter != MipFilter::box;
        if (sun == 0) {
          EXPECT_EQ(result.back().x > 10, crosses);
        }
      }
    }
  }
}

TEST(Pyramids, TakeFourThirdsOfTheImageAndRipmapsFourTimes) {
  const Image image = image_of<uint8_t>(512, 512, [](int x, int) { return vec4(x / 2, 0, 0, 255); });
  const auto texels = [&](PyramidSettings::Structure structure) {
    return build_pyramid(image, {.structure = structure})->origins.back() / (512.0 * 512);
  };
  // The aprons add a little.
  EXPECT_NEAR(texels(PyramidSettings::Structure::chain), 4.0 / 3, 0.04);
  EXPECT_NEAR(texels(PyramidSettings::Structure::ripmap), 4, 0.35);
  EXPECT_THROW(build_pyramid(image, {.crop = {{500, 0, 13, 1}}}), InputError);
}

TEST_P(Images, ChooseTheLevelByEitherFormula) {
  // Level 0 alternates between 0 and 1 and level 1 is 1/2, so a dark texel reads as half the level.
  const Image image = image_of(16, 16, [](int x, int y) { return vec4(vec3((x + y) % 2), 1); });
  const auto level = [&](ImagePattern::Lod lod, float scale) {
    const Paint paint =
        image_paint(image, {.minify = Minify::trilinear, .origin = kTopLeft, .lod = lod, .lod_scale = scale});
    return 2 * one(paint, at_uv(vec2(0.5f / 16), vec2(1.2f, 0.9f) / 16.0f, vec2(0.01f, 0))).x;
  };
  EXPECT_NEAR(level(ImagePattern::Lod::longest_edge, 1), std::log2(1.5), 1e-3);
  EXPECT_NEAR(level(ImagePattern::Lod::max_derivative, 1), std::log2(1.2), 1e-3);
  EXPECT_NEAR(level(ImagePattern::Lod::longest_edge, 1.25f), std::log2(1.875), 1e-3);
}

TEST_P(Images, StaySharpAcrossALongFootprint) {
  const auto bands = [](int slant) {
    return image_of(64, 64, [=](int x, int y) { return vec4(vec3((y + slant * x) / 8 % 2), 1); });
  };
  const auto contrast = [&](const ImagePattern& pattern, int slant) {
    const Paint paint = image_paint(bands(slant), pattern);
    // Two long derivatives that are nearly parallel.
    const vec2 along = vec2(8, 8 * slant) / 64.0f;
    const vec2 across = vec2(0, 0.5f) / 64.0f;
    return one(paint, at_uv(vec2(0.5f, 4) / 64.0f, along + across, along - across)).x -
           one(paint, at_uv(vec2(0.5f, 12) / 64.0f, along + across, along - across)).x;
  };
  for (const Minify minify : {Minify::anisotropic, Minify::ewa}) {
    EXPECT_GT(contrast({.minify = minify}, 1), 0.95f);
    EXPECT_LT(contrast({.minify = minify, .max_anisotropy = 1}, 1), 0.3f);
  }
  for (const Minify minify : {Minify::ripmap, Minify::summed_area}) {
    EXPECT_GT(contrast({.minify = minify}, 0), 0.95f);
    EXPECT_LT(contrast({.minify = minify}, 1), 0.5f);
  }
  EXPECT_LT(contrast({.minify = Minify::trilinear}, 1), 0.3f);
}

TEST_P(Images, SumAreasAcrossWraps) {
  const Image image = random_image(9, 7);
  for (const Wrap wrap : {Wrap::repeat, Wrap::mirror, Wrap::clamp}) {
    const Paint sums = image_paint(image, {.minify = Minify::summed_area}, {.wrap = {wrap, wrap}});
    const Paint texels =
        image_paint(image, {.minify = Minify::none, .magnify = Magnify::nearest}, {.wrap = {wrap, wrap}});
    for (int i = 0; i < 10; i++) {
      const TestPoint box = at_uv(chance.pair() * 2.0f, {1.5f + chance(), 0}, {0, 1.3f + chance()});
      if (wrap == Wrap::clamp && i % 2 == 0) continue;
      EXPECT_TRUE(near(one(sums, box), dense_mean(texels, box, 10946), 4e-3f));
    }
  }
}

TEST_P(Images, KeepTheirPrecisionWhenLarge) {
  // Past a million texels, alpha is packed, and smaller levels are made from packed ones.
  static const Image kImage = [] {
    Image::Bytes bytes(size_t{2100} * 2100 * 4, 255);
    for (size_t i = 0; i < size_t{2100} * 1050 * 4; i += 4) bytes[i] = bytes[i + 1] = bytes[i + 3] = 0;
    return Image{2100, 2100, bytes, true};
  }();
  static const Paint kSums = image_paint(kImage, {.minify = Minify::summed_area});
  static const Paint kChain = image_paint(kImage, {.under = {vec3(1, 0, 0)}});
  EXPECT_TRUE(near(one(kSums, at_uv({0.99f, 0.01f}, {0.001f, 0}, {0, 0.001f})), vec3(1), 1e-5f));
  EXPECT_TRUE(near(one(kChain, at_uv({0.3f, 0.5f}, {4, 0}, {0, 4})), {1, 0.5f, 0.5f}, 3e-3f));
  EXPECT_TRUE(near(one(kChain, at_uv({0.3f, 0.75f})), {1, 0, 0}, 1e-5f));
}

TEST_P(Images, Wrap) {
  const Image image = image_of(4, 1, [](int x, int) { return vec4(vec3(x), 1); });
  const auto at = [&](Wrap wrap, float u, float width = 0) {
    return one(image_paint(image, {.border = vec3(9)}, {.wrap = {wrap, Wrap::repeat}}), at_uv({u, 5.5f}, {width, 0})).x;
  };
  for (const auto& [wrap, beyond, before, on_edge] : {std::tuple{Wrap::repeat, 1, 3, 1.5},
                                                      {Wrap::mirror, 2, 0, 3},
                                                      {Wrap::clamp, 3, 0, 3},
                                                      {Wrap::border, 9, 9, 6}}) {
    EXPECT_NEAR(at(wrap, 1.375f), beyond, 1e-5);
    EXPECT_NEAR(at(wrap, -0.125f), before, 1e-5);
    EXPECT_NEAR(at(wrap, 1), on_edge, 1e-5);
  }
  EXPECT_NEAR(at(Wrap::border, 0.5f, 1000), 9, 0.02);
}

TEST_P(Images, HaveNoDarkFringeAroundTransparentParts) {
  const vec3 color(0.9f, 0.6f, 0.2f);
  const Image image = image_of(15, 15, [&](int, int) { return chance() > 0 ? vec4(color, 1) : vec4(0); });
  for (const Minify minify : kMinifies) {
    for (const MipFilter filter : kMipFilters) {
      const Paint paint = image_paint(image, {.minify = minify, .under = {color}}, {.mip_filter = filter});
      for (const float width : {0.0f, 0.1f, 0.4f}) {
        for (const vec3& value : all(paint, scattered(16, 1, width))) EXPECT_TRUE(near(value, color, 1e-4f));
      }
    }
  }
}

TEST_P(Images, TileWithNoRepetitionAndNoSeams) {
  // Waves that repeat with the tile, and have few texels near their extremes.
  const Image image = image_of(64, 64, [](int x, int y) {
    const vec2 turn = vec2(x, y) * (2 * kPi / 64);
    return vec4(vec3(0.5f + 0.1f * (std::sin(3 * turn.x) + std::sin(4 * turn.y) + std::sin(2 * turn.x + 5 * turn.y) +
                                    std::sin(5 * turn.x - turn.y))),
                1);
  });
  const std::vector<TestPoint> points = scattered(4000, 60);
  const auto moved = [&](const vec3& by) {
    std::vector<TestPoint> result = points;
    for (TestPoint& point : result) point.position += by;
    return result;
  };
  for (const Tiling tiling : kTilings) {
    const Paint paint = image_paint(image, {.tiling = tiling});
    const std::vector<vec3> here = all(paint, points);
    // Any two shifts of so few waves correlate by chance, so repetition is measured on white noise.
    const Paint white = image_paint(random_image(64, 64), {.magnify = Magnify::nearest, .tiling = tiling});
    const std::vector<vec3> this_tile = all(white, points);
    const std::vector<vec3> next_tile = all(white, moved({1, 0, 0}));
    const std::vector<vec3> beside = all(paint, moved({1e-3f, 0, 1e-3f}));
    double variance = 0;
    double covariance = 0;
    for (size_t i = 0; i < here.size(); i++) {
      variance += std::pow(here[i].x - 0.5, 2) / here.size();
      covariance += (this_tile[i].x - 0.5) * (next_tile[i].x - 0.5) / here.size();
      ASSERT_NEAR(here[i].x, beside[i].x, 0.04) << static_cast<int>(tiling);
    }
    EXPECT_NEAR(mean(paint, points).x, 0.5, 0.01);
    EXPECT_NEAR(variance / 0.02, 1, 0.12);
    // In the band where `offset` blends, a copy reaches into the next tile, which leaves a correlation of 0.13.
    EXPECT_LT(std::abs(covariance * 12), tiling == Tiling::offset ? 0.15 : 0.1) << static_cast<int>(tiling);
  }
}

}  // namespace
}  // namespace isomarch
