#include "scene/types/texture_mapping.h"

namespace isomarch::table {
namespace {

Type pair_or_triple(const Type& part) { return either({vector(3, part), vector(2, part)}); }

PairOrTriple read_pair_or_triple(const Value& value) {
  return value.size() == 2 ? PairOrTriple(value.as<dvec2>()) : PairOrTriple(value.as<dvec3>());
}

Type stroke(std::string_view key, const Type& length, std::string_view help) {
  return record({{key, length, kRequired, help}, {"angle", number(), "0", "Counter-clockwise from u, in degrees."}});
}

std::optional<Stroke> read_stroke(const Value& value, std::string_view key) {
  if (!value.present()) return std::nullopt;
  return Stroke{value.get<double>(key), value.get<double>("angle")};
}

}  // namespace

Parameters common_texture_keys() {
  return {
      {"space", choice<TextureSpace>({{"object", TextureSpace::object}, {"world", TextureSpace::world}}), kOptional,
       "The frame that is projected. By default, that of the node that carries the material."},
      {"projection",
       choice<TextureProjection>({{"planar", TextureProjection::planar},
                                  {"cylindrical", TextureProjection::cylindrical},
                                  {"spherical", TextureProjection::spherical},
                                  {"cube", TextureProjection::cube},
                                  {"triplanar", TextureProjection::triplanar},
                                  {"biplanar", TextureProjection::biplanar},
                                  {"solid", TextureProjection::solid}}),
       kOptional, "How a point becomes (u, v). By default, solid for noises and planar for flat patterns."},
      {"axis", choice<TextureAxis>({{"x", TextureAxis::x}, {"y", TextureAxis::y}, {"z", TextureAxis::z}}), kOptional,
       "(u, v) is (x, -z) for y, the default; (x, y) for z; (-z, y) for x."},
      {"sharpness", number(0, 1000), kOptional, "The exponent of the triplanar or biplanar blend; 8 by default."},
      {"size", pair_or_triple(nonzero()), "1",
       "The side of one cell, or of one copy of an image; a pair for u and v; or a solid's x, y and z."},
      {"shear", either({number(), vector(2)}), "0", "How far u moves for each unit of v; a pair adds the reverse."},
      {"rotate", either({number(), vector(3)}), "0", "Counter-clockwise, in degrees; or about a solid's x, y and z."},
      {"offset", pair_or_triple(number()), "0", "Where the pattern's origin goes."},
      {"pixelate", stroke("size", non_negative(), "The side of a block, in uv."), kOptional,
       "Turns the texture into blocks, each the mean of its area."},
      {"blur", stroke("length", non_negative(), "In uv."), kOptional, "Smears the texture along a line."},
      {"filter",
       choice<Filtering::Mode>({{"auto", Filtering::Mode::automatic},
                                {"supersample", Filtering::Mode::supersample},
                                {"none", Filtering::Mode::none}}),
       "auto",
       "`auto` is a closed form, faded octaves or an image's own filter where there is one, and else supersamples."},
      {"detail", number(0, 1e6), kOptional,
       "When supersampling, the samples across one cell. By default, as the pattern needs."},
      {"max_samples", integer(1, 256), kOptional,
       "When supersampling, the most samples along each side of the footprint. By default, 64 in all."},
  };
}

TexturePtr texture_from(const Value& node, Pattern pattern) {
  Mapping mapping{.space = node.get<std::optional<TextureSpace>>("space"),
                  .projection = node.get<std::optional<TextureProjection>>("projection"),
                  .axis = node.get<std::optional<TextureAxis>>("axis"),
                  .sharpness = node.get<std::optional<float>>("sharpness"),
                  .size = read_pair_or_triple(node["size"]),
                  .shear = node.get<dvec2>("shear"),
                  .rotate_degrees = node.get<double>("rotate"),
                  .offset = read_pair_or_triple(node["offset"]),
                  .pixelate = read_stroke(node["pixelate"], "size"),
                  .blur = read_stroke(node["blur"], "length")};
  if (node["shear"].is(Type::Kind::number)) mapping.shear.y = 0;
  if (node["rotate"].is(Type::Kind::vector)) mapping.rotate_degrees = node.get<dvec3>("rotate");
  const Filtering filtering{node.get<Filtering::Mode>("filter"), node.get<std::optional<float>>("detail"),
                            node.get<std::optional<int>>("max_samples")};
  return make_texture({std::move(pattern), mapping, filtering});
}

}  // namespace isomarch::table
