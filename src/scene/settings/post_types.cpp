#include "scene/settings/post_types.h"

namespace isomarch::table {

const Table<PostFilter>& post_types() {
  const Parameter angle{"angle", number(), "0", "Counter-clockwise from the horizontal, in degrees."};
  static const Table<PostFilter> kTable(
      {.noun = "post filter", .help = "A filter over the finished frame, in linear light."},
      {{"",
        {},
        {{"pixelate",
          "Turns the picture into blocks, each the mean of its pixels.",
          {{"size", number(0, limits::kPictureSide), "8", "The side of a block, in pixels."}, angle},
          [](const Value& node) {
            return PixelateFilter{node.get<double>("size"), node.get<double>("angle")};
          }},
         {"blur",
          "Smears the picture along a line.",
          {{"length", number(0, 4096), "8", "In pixels."}, angle},
          [](const Value& node) {
            return BlurFilter{node.get<double>("length"), node.get<double>("angle")};
          }},
         {"motion_blur",
          "Smears each pixel along its motion.",
          {{"shutter", number(0, 16), "0.5", "The share of a frame for which the shutter is open."}},
          [](const Value& node) { return MotionBlurFilter{node.get<double>("shutter")}; }},
         {"bloom",
          "Spreads some of the light into a glow, which shows around bright things. It keeps the total light.",
          {{"size", fraction(), "0.1", "The glow's radius, as a share of the picture's height."},
           {"amount", fraction(), "0.1", "The share of the light that is spread."}},
          [](const Value& node) {
            return BloomFilter{node.get<double>("size"), node.get<double>("amount")};
          }}}}});
  return kTable;
}

std::vector<PostFilter> build_post(const Value& list) {
  std::vector<PostFilter> filters;
  for (const Value& node : list.items()) filters.push_back(post_types().build(node));
  return filters;
}

}  // namespace isomarch::table
