#include "scene/texture_types.h"

#include "texture/definition.h"

namespace isomarch::table {
namespace {

Row<TexturePtr> checker() {
  return {"checker",
          "Squares of two colours.",
          {{"colors", list(color(), 2, 2), "[1, 0]", "Of the even cells and the odd ones."},
           {"size", vector(2, nonzero()), "1", "The side of one cell; a pair for u and v."}},
          [](const Value& node) {
            const auto colors = node.get<std::vector<vec3>>("colors");
            return make_texture({Checker{{colors[0], colors[1]}}, {.size = dvec3(node.get<dvec2>("size"), 1)}});
          }};
}

}  // namespace

const Table<TexturePtr>& texture_types() {
  static const Table<TexturePtr> kTable({.noun = "texture",
                                         .help = "A pattern or picture, filtered over each pixel's footprint.",
                                         .section = "textures",
                                         .most_nodes = limits::kTextureNodes},
                                        {{"Patterns", {}, {checker()}}});
  return kTable;
}

TexturePtr build_texture(const Value& node) {
  return node.cached([&] { return texture_types().build(node); });
}

Type paint(Type constant) { return either({std::move(constant), node(texture_types)}); }

Paint build_paint(const Value& value) {
  return value.is(Type::Kind::node) ? Paint{.texture = build_texture(value)} : Paint{value.as<vec3>()};
}

}  // namespace isomarch::table
