#include "post/post.h"

#include "texture/textures.h"

namespace isomarch {
namespace {

TEXTURE_SUITE(Post);

// Each pixel is (value, motion x, motion y).
Frame frame_of(const Rectangle& region, const std::function<vec3(int, int)>& pixel) {
  Frame frame{region.width, region.height, std::vector<Plane>(4), {{"motion", std::vector<Plane>(2)}}};
  for (int y = 0; y < region.height; y++) {
    for (int x = 0; x < region.width; x++) {
      const vec3 value = pixel(region.x + x, region.y + y);
      for (Plane& plane : frame.color) plane.push_back(value.x);
      frame.layers[0].planes[0].push_back(value.y);
      frame.layers[0].planes[1].push_back(value.z);
    }
  }
  return frame;
}

Frame filtered(Isa isa, const PostFilter& filter, const std::function<vec3(int, int)>& pixel) {
  Frame frame = frame_of({0, 0, 41, 41}, pixel);
  apply_post({filter}, frame, {0, 0, 41, 41}, isa);
  return frame;
}

float at(const Frame& frame, int x, int y) { return frame.color[3][frame.index(x, y)]; }

TEST_P(Post, PixelateGivesEachBlocksMean) {
  const Frame frame = filtered(GetParam(), PixelateFilter{4}, [](int x, int y) { return vec3(x + 100 * y, 0, 0); });
  EXPECT_EQ(at(frame, 4, 8), 5.5f + 950);
  EXPECT_EQ(at(frame, 7, 11), 5.5f + 950);
  EXPECT_EQ(at(frame, 40, 0), 40.0f + 150);
  const Frame turned = filtered(GetParam(), PixelateFilter{8, 45}, [](int x, int) { return vec3(x, 0, 0); });
  EXPECT_NEAR(at(turned, 8, 11), at(turned, 2, 11), 1e-6);
}

TEST_P(Post, BlurSpreadsAPointAlongItsLine) {
  const auto point = [](int x, int y) { return vec3(x == 20 && y == 20, 0, 0); };
  const Frame level = filtered(GetParam(), BlurFilter{8}, point);
  EXPECT_NEAR(at(level, 17, 20), 1.0 / 8, 2e-3);
  EXPECT_NEAR(at(level, 24, 20), 1.0 / 16, 2e-3);
  EXPECT_EQ(at(level, 20, 21), 0);
  const Frame rising = filtered(GetParam(), BlurFilter{8, 45}, point);
  EXPECT_NEAR(at(rising, 22, 18), std::sqrt(2) / 8, 2e-3);
  EXPECT_EQ(at(rising, 22, 22), 0);
}

TEST_P(Post, MotionBlurSmearsAMovingEdgeOverAStillBackground) {
  const Frame frame = filtered(GetParam(), MotionBlurFilter{0.5}, [](int x, int y) {
    return x >= 12 && x < 28 && y >= 12 && y < 28 ? vec3(1, 20, 0) : vec3(0);
  });
  for (int x = 0; x < 20; x++) EXPECT_NEAR(at(frame, x, 20), std::clamp((x + 0.5 - 7) / 10, 0.0, 1.0), 0.11) << x;
  EXPECT_EQ(at(frame, 20, 11), 0);
}

TEST_P(Post, FiltersARegionAsTheWholePicture) {
  const auto pixel = [](int x, int y) {
    return vec3(std::sin(x * 12.9f + y * y * 0.7f),
                (x / 30 + y / 9) % 3 == 0 ? 90 * std::sin(std::floor(x / 30.0f)) : 0, x / 50);
  };
  const Rectangle whole{0, 0, 400, 30};
  const Rectangle region{187, 11, 21, 5};
  const std::vector<PostFilter> chain{BlurFilter{9.5, 20}, MotionBlurFilter{1}, PixelateFilter{5.5, 30}};
  for (const std::vector<PostFilter>& filters : {chain, {chain[0]}, {chain[1]}, {chain[2]}}) {
    const Rectangle needed = with_post_margin(filters, region, whole.width, whole.height);
    EXPECT_LT(needed.width, whole.width);
    Frame all = frame_of(whole, pixel);
    Frame part = frame_of(needed, pixel);
    apply_post(filters, all, {0, 0, whole.width, whole.height}, GetParam());
    apply_post(filters, part, {needed.x, needed.y, whole.width, whole.height}, GetParam());
    for (int y = region.y; y < region.y + region.height; y++) {
      for (int x = region.x; x < region.x + region.width; x++)
        ASSERT_EQ(at(part, x - needed.x, y - needed.y), at(all, x, y));
    }
  }
}

}  // namespace
}  // namespace isomarch
