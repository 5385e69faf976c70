#include "scene/types/texture_types.h"

#include <algorithm>

#include "scene/types/glsl_types.h"
#include "scene/types/image_texture_type.h"
#include "scene/types/texture_mapping.h"

namespace isomarch::table {
namespace {

using TextureRow = Row<TexturePtr>;

Parameter colors_key(Default fallback, std::string_view help) {
  return {"colors", tuple({color(), color()}), fallback, help};
}

ColorPair colors_of(const Value& node) {
  return {node["colors"].item(0).as<vec3>(), node["colors"].item(1).as<vec3>()};
}

// Patterns such as brick and wood have default colours that would be useless as numbers. When such a texture is read as
// data and the scene gives no `colors`, it uses `as_data`, which spans 0 to 1.
ColorPair colors_of(const Value& node, const ColorPair& as_data) {
  return node.is_data() && !node["colors"].given() ? as_data : colors_of(node);
}

Parameter seed_key() {
  return {"seed", integer(-2147483648.0, 4294967295.0), "0", "Picks another pattern of the kind."};
}
uint32_t seed_of(const Value& node) { return static_cast<uint32_t>(node.get<int64_t>("seed")); }

TexturePtr build_bricks(const Value& node) {
  const bool plain = node.is_data() || node["colors"].given();
  const Bricks bricks{.colors = colors_of(node, Bricks{}.colors),
                      .height = node.get<float>("height"),
                      .mortar = node.get<float>("mortar"),
                      .stagger = node.get<float>("stagger"),
                      .variation = node.get<std::optional<float>>("variation").value_or(plain ? 0 : 0.55f),
                      .seed = seed_of(node)};
  node["mortar"].require(bricks.mortar <= bricks.height, "is thicker than a row's `height`");
  return texture_from(node, bricks);
}

Group<TexturePtr> flat_patterns() {
  return {
      "Flat patterns",
      {},
      {{"checker",
        "Squares of two colours, or cubes when solid. The cell from uv (0, 0) to (1, 1) is even.",
        {colors_key("[1, 0]", "The even cell and the odd cell.")},
        [](const Value& node) { return texture_from(node, Checker{colors_of(node)}); }},
       {"stripes",
        "One stripe to a cell, across u.",
        {colors_key("[1, 0]", "The stripe and the gap."),
         {"width", fraction(), "0.5", "The stripe's share of a cell."}},
        [](const Value& node) {
          return texture_from(node, Stripes{colors_of(node), node.get<float>("width")});
        }},
       {"grid",
        "Lines along the cells' edges.",
        {colors_key("[1, 0]", "The lines and the ground."), {"width", fraction(), "0.1", "A line's share of a cell."}},
        [](const Value& node) {
          return texture_from(node, GridLines{colors_of(node), node.get<float>("width")});
        }},
       {"dots",
        "A disc in the middle of each cell.",
        {colors_key("[1, 0]", "The discs and the ground."), {"radius", number(0, 0.5), "0.3", "In cells."}},
        [](const Value& node) {
          return texture_from(node, Dots{colors_of(node), node.get<float>("radius")});
        }},
       {"brick",
        "A wall whose bricks, with their mortar, are one cell long.",
        {colors_key(R"(["#b85c40", "#c4bcae"])", "Brick and mortar. As a number, [1, 0] by default."),
         {"height", number(0.001, 1000), "0.3333333", "Of a row, in cells."},
         {"mortar", fraction(), "0.04", "A joint's thickness, in cells."},
         {"stagger", fraction(), "0.5", "How far every second row is shifted."},
         {"variation", fraction(), kOptional, "How much darker a brick may be: 0.55 with the default colours, else 0."},
         seed_key()},
        build_bricks},
       {"gradient",
        "A blend across one cell, held beyond it.",
        {colors_key("[0, 1]", "At the start and at the end."),
         {"form", choice<Gradient::Form>({{"linear", Gradient::Form::linear}, {"radial", Gradient::Form::radial}}),
          "linear", "Along u, or outward from the origin."}},
        [](const Value& node) {
          return texture_from(node, Gradient{colors_of(node), node.get<Gradient::Form>("form")});
        }}}};
}

TexturePtr build_noise(const Value& node, Noise::Kind kind) {
  return texture_from(node, Noise{kind, node.get<int>("octaves"), node.get<float>("gain"),
                                  node.get<float>("lacunarity"), seed_of(node), colors_of(node, Noise{}.colors)});
}

TextureRow noise_row(std::string_view name, std::string_view help, Noise::Kind kind, Default octaves, Default gain,
                     Default colors = "[0, 1]") {
  return {name,
          help,
          {{"octaves", integer(1, 24), octaves, "How many layers of finer and finer detail."},
           {"gain", fraction(), gain, "Each octave's strength over the last one's."},
           colors_key(colors, "At 0 and at 1. As a number, always [0, 1] by default.")},
          [kind](const Value& node) { return build_noise(node, kind); }};
}

TextureRow voronoi_row() {
  TextureRow row = noise_row("voronoi", "Cells around scattered points.", Noise::Kind::voronoi_distance, "1", "0.5");
  row.parameters.push_back({"feature",
                            choice<Noise::Kind>({{"distance", Noise::Kind::voronoi_distance},
                                                 {"edges", Noise::Kind::voronoi_edges},
                                                 {"cells", Noise::Kind::voronoi_cells}}),
                            "distance",
                            "The distance to the nearest point, or from the cell's edge; or one value to a cell."});
  row.build = [](const Value& node) { return build_noise(node, node.get<Noise::Kind>("feature")); };
  return row;
}

Group<TexturePtr> noises() {
  using enum Noise::Kind;
  return {"Noises",
          {{"lacunarity", number(1, 8), "2", "Each octave's frequency over the last one's."}, seed_key()},
          {noise_row("noise", "Smooth gradient noise, with about one feature to a cell.", smooth, "1", "0.5"),
           noise_row("fbm", "Octaves of noise, as in clouds and hills.", smooth, "6", "0.5"),
           noise_row("ridged", "Octaves with sharp crests, as in mountains.", ridged, "6", "0.5"), voronoi_row(),
           noise_row("marble", "Stone with wandering veins, which are at 1.", marble, "6", "0.55",
                     R"(["#f1eee8", "#3f444f"])"),
           noise_row("wood", "Growth rings of a trunk that lies along u.", wood, "3", "0.45",
                     R"(["#dcae74", "#6a3a1a"])")}};
}

TextureRow combination_row(std::string_view name, std::string_view help, Combination::Operation operation) {
  const bool mixes = operation == Combination::Operation::mix;
  const Type operand = either({number(), vector(3), color(), node(texture_types)});
  Parameters keys{{"a", operand, kRequired, "A value or a texture."}, {"b", operand, kRequired, "Another."}};
  if (mixes) keys.push_back({"amount", paint(number()), "0.5", "0 gives a, and 1 gives b."});
  return {name, help, keys, [operation, mixes](const Value& node) {
            const Paint amount = mixes ? build_paint(node["amount"].as_data()) : Paint{};
            return texture_from(node, Combination{operation, build_paint(node["a"]), build_paint(node["b"]), amount});
          }};
}

TexturePtr build_ramp(const Value& node) {
  node.require(node["stops"].present() != node["image"].present(), "a ramp needs either `stops` or `image`");
  Ramp ramp{.input = build_paint(node["input"].as_data())};
  for (const Value& stop : node["stops"].items())
    ramp.stops.push_back({stop.item(0).as<float>(), stop.item(1).as<vec3>()});
  std::ranges::stable_sort(ramp.stops, {}, &Ramp::Stop::at);
  if (node["image"].is(Type::Kind::node)) ramp.table = build_texture(node["image"]);
  if (node["image"].is(Type::Kind::file)) ramp.table = build_lookup_table(node["image"]);
  return texture_from(node, std::move(ramp));
}

TexturePtr build_warp(const Value& node) {
  return texture_from(node,
                      Warp{build_paint(node["texture"]), build_paint(node["by"].as_data()), node.get<float>("amount")});
}

Group<TexturePtr> combinations() {
  using enum Combination::Operation;
  return {"Combinations",
          {},
          {combination_row("mix", "a + (b - a) x amount.", mix),
           combination_row("multiply", "a x b.", multiply),
           combination_row("add", "a + b.", add),
           {"ramp",
            "Turns a number into a colour.",
            {{"input", paint(number()), kRequired, "The number; a colour counts as its luminance."},
             {"stops", list(tuple({number(), color()}), 1, 1024), kOptional,
              "[[at, colour], ...], joined by straight lines. Two at one place make a step."},
             {"image", either({file(), node(texture_types)}), kOptional,
              "In place of stops: a file whose longer side spans 0 to 1, or a texture that is read along u."}},
            build_ramp},
           {"warp",
            "Looks one texture up at coordinates that another has moved.",
            {{"texture", paint(), kRequired, "What is looked up."},
             {"by", either({number(), vector(3), node(texture_types)}), kRequired,
              "Its red moves u, its green v, and its blue a solid's w."},
             {"amount", number(), "0.25", "What `by` is multiplied by."}},
            build_warp}}};
}

Group<TexturePtr> measures() {
  const auto row = [](std::string_view name, std::string_view help, SurfaceMeasure::Kind kind) {
    return TextureRow{name, help, {}, [kind](const Value& node) { return texture_from(node, SurfaceMeasure{kind}); }};
  };
  using enum SurfaceMeasure::Kind;
  return {"Measures of the surface",
          {},
          {row("orbit", "A fractal's orbit trap, from 0 to 1. No transform changes it.", orbit),
           row("slope",
               "The surface's tilt: 0 where it is level, 0.5 at 45 degrees, and 1 from upright on. No transform "
               "changes it.",
               slope),
           row("height", "The point's y, after the transform.", height)}};
}

}  // namespace

const Table<TexturePtr>& texture_types() {
  static const Table<TexturePtr> kTable(
      {.noun = "texture",
       .help = "A pattern or picture, filtered over each pixel's footprint.",
       .section = "textures",
       .common = common_texture_keys(),
       .most_nodes = limits::kTextureNodes},
      {flat_patterns(), noises(), {"Images", {}, {image_texture_type()}}, combinations(), measures(), glsl_textures()});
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
