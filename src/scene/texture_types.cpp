#include "scene/texture_types.h"

namespace isomarch::table {

const Table<TexturePtr>& texture_types() {
  static const Table<TexturePtr> kTable({.noun = "texture",
                                         .help = "A pattern or picture, filtered over each pixel's footprint.",
                                         .section = "textures",
                                         .most_nodes = limits::kTextureNodes},
                                        {});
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
