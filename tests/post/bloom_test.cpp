#include "each_isa.h"
#include "post/frames.h"
#include "post/post.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Bloom);

Frame bloomed(Isa isa, const BloomFilter& filter, const Rectangle& area, const Rectangle& whole,
              const std::function<float(int, int, int)>& value, int planes = 3) {
  Frame frame{area.width, area.height, planes_over(area, planes, value)};
  apply_post({filter}, frame, {area.x, area.y, whole.width, whole.height}, isa);
  return frame;
}

TEST_P(Bloom, KeepsTheTotalLightAndAnEvenPicture) {
  // A point in the corner, an even plane, and noise.
  const auto value = [](int x, int y, int c) {
    return c == 0 ? x + y == 0 ? 50.0f : 0 : c == 1 ? 2 : speckle(x, y, c);
  };
  for (const Rectangle whole : {Rectangle{0, 0, 75, 53}, {0, 0, 1, 40}, {0, 0, 9, 1}}) {
    for (const double size : {0.0, 0.13, 1.0}) {
      const Frame frame = bloomed(GetParam(), {size, 0.7}, whole, whole, value);
      const std::vector<Plane> before = planes_over(whole, 3, value);
      for (int c = 0; c < 3; c++) EXPECT_NEAR(total(frame.color[c]) / total(before[c]), 1, 1e-5);
      for (const float even : frame.color[1]) ASSERT_NEAR(even, 2, 1e-5);
    }
  }
}

TEST_P(Bloom, FadesWithDistanceAndShowsOverNothing) {
  const Rectangle whole{0, 0, 128, 128};
  const Frame frame = bloomed(
      GetParam(), {0.25, 0.5}, whole, whole, [](int x, int y, int) { return x == 64 && y == 64 ? 1.0f : 0; }, 4);
  const auto at = [&](int c, int x, int y) { return frame.color[c][frame.index(x, y)]; };
  for (int x = 65; x < 90; x++) {
    EXPECT_GT(at(0, x, 64), at(0, x + 1, 64));
    EXPECT_GE(at(3, x, 64), at(0, x, 64));
  }
  EXPECT_NEAR(at(0, 74, 64) / at(0, 70, 72), 1, 0.15);  // it is round
  EXPECT_EQ(at(3, 64, 64), 1);
  EXPECT_EQ(at(3, 0, 0), 0);
}

TEST_P(Bloom, FiltersARegionAsTheWholePicture) {
  const Rectangle whole{0, 0, 171, 133};
  for (const double size : {0.05, 0.2}) {
    const BloomFilter filter{size, 0.5};
    const Frame all = bloomed(GetParam(), filter, whole, whole, speckle);
    for (const Rectangle region : {Rectangle{77, 59, 9, 11}, {0, 120, 30, 13}, {160, 0, 11, 8}}) {
      const Rectangle area = with_post_margin({filter}, region, whole.width, whole.height);
      EXPECT_LT(area.width, whole.width);
      expect_same_in(region, all, bloomed(GetParam(), filter, area, whole, speckle), area);
    }
  }
}

}  // namespace
}  // namespace isomarch
