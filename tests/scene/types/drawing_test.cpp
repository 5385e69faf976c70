// The profiles `path` and `text`, against closed forms and against each other.
#include <gmock/gmock.h>

#include <cmath>

#include "drawing/svg_file.h"
#include "drawing/svg_syntax.h"
#include "field/random_tree.h"
#include "scene/scene_text.h"

namespace isomarch {
namespace {

using testing::HasSubstr;

Shape figure_of(const std::string& profile) {
  return world_of("objects: [{type: extrude, profile: " + profile + "}]").objects.front().children.front();
}
Shape path_figure(const std::string& data, const std::string& keys = "") {
  return figure_of("{type: path, d: '" + data + "'" + keys + "}");
}
Shape svg_figure(const std::string& body, const std::string& root = "") {
  return leaf(Outline::of(read_svg("<svg " + root + ">" + body + "</svg>", "a.svg", std::nullopt).arcs()));
}

template <typename Distance>
void expect_distances(const Shape& figure, const Distance& expected, double tolerance = 1e-5) {
  RandomTrees random(9);
  std::vector<vec3> points(400);
  for (vec3& point : points) point = random.within(4) * dvec3(1, 1, 0);
  const std::vector<float> found = field_at(best_isa(), figure, points);
  for (size_t i = 0; i < points.size(); i++) {
    ASSERT_NEAR(found[i], expected(dvec2(points[i])), tolerance) << points[i].x << ", " << points[i].y;
  }
}

void expect_same_figure(const Shape& figure, const Shape& expected, double tolerance = 1e-5) {
  const Tape tape({&expected, 1}, dvec3(0));
  expect_distances(
      figure, [&](const dvec2& p) { return measure(best_isa(), tape, std::vector{vec3(p, 0)})[0].field; }, tolerance);
}

TEST(Paths, FollowCirclesEllipsesAndParabolas) {
  expect_distances(path_figure("M2 0A2 2 0 1 1 0-2a2 2 0 012 2"), [](const dvec2& p) { return glm::length(p) - 2; });
  // Radii that are too small grow in proportion.
  expect_same_figure(path_figure("M0 3A.3 .1 90 0 0 0-3A3 1 90 0 0 0 3"), leaf(Ellipsoid{{1, 3, 100}}), 2e-4);
  const Shape parabola = path_figure("M-2 4Q0-4 2 4");
  for (double x = -1.5; x < 1.5; x += 0.01) {
    // The normal is right too: the point is moved along it.
    const dvec2 p = dvec2(x, x * x) + 0.5 * glm::normalize(dvec2(2 * x, -1));
    ASSERT_NEAR(distance_to(best_isa(), parabola, {p, 0}), 0.5, 1e-3);
  }
}

TEST(Paths, HaveNoKinks) {
  const Region blob =
      filled(parse_path_data("M0 0C2 0 3 1 3 2S1 2 1 3 -2 3 -2 2 -1 0 0 0"), FillRule::nonzero, kPathTolerance);
  ASSERT_EQ(blob.loops.size(), 1U);
  const std::vector<Arc>& loop = blob.loops.front();
  for (size_t i = 0; i < loop.size(); i++) {
    const Arc& next = loop[(i + 1) % loop.size()];
    EXPECT_EQ(loop[i].to, next.from);
    const dvec2 arriving = turned(glm::normalize(loop[i].to - loop[i].from), loop[i].turn / 2);
    EXPECT_LT(glm::distance(arriving, turned(glm::normalize(next.to - next.from), -next.turn / 2)), 1e-6);
  }
}

TEST(Paths, ReadEveryCommandInBothForms) {
  const Shape expected = path_figure(
      "M -3 -3 L 0 -3 L 1 -2 L 2 -2 L 2 -1 C 3 -1 3 0 2 0 C 1 0 3 1 2 1 Q 2 2 1 2 Q 0 2 0 3 L -3 3 Z M -3 -3 L -4 -3 L "
      "-4 -4 Z");
  expect_same_figure(path_figure("M-3-3 0-3 1-2H2V-1C3-1 3 0 2 0S3 1 2 1Q2 2 1 2T0 3H-3ZH-4V-4"), expected);
  expect_same_figure(path_figure("m-3,-3 3,0 1,1h.5.5v+1e0c1 0 1 1 0 1s1 1 0 1q0 1-1 1t-1 1l-30e-1 0zm0 0h-1v-1z"),
                     expected);
}

TEST(Paths, HaveNoEdgesWithinTheirFill) {
  const Shape square = figure_of("{type: rectangle, size: 4}");
  expect_same_figure(path_figure("M-2-2H1V2H-2Z M-1-2H2V2H-1Z"), square);
  expect_same_figure(path_figure("M-2-2H0V2H-2Z M0-2V2H2V-2Z"), square);
  expect_same_figure(svg_figure("<path d='M-2-2H0C3 0-3 0 0 2H-2Z'/><path d='M2-2V2H0C-3 0 3 0 0-2Z'/>"), square);
  // Within two discs that overlap, the nearest edge on the line between them is where they cross.
  const Shape discs = path_figure("M1 0a2 2 0 0 1-4 0a2 2 0 0 1 4 0M3 0a2 2 0 0 1-4 0a2 2 0 0 1 4 0");
  EXPECT_NEAR(distance_to(best_isa(), discs, dvec3(0)), -std::sqrt(3), 1e-4);
}

TEST(Paths, HeedTheFillRuleAndFit) {
  const std::string nested = "M0 0H8V4H0Z M2 1H6V3H2Z";
  EXPECT_NEAR(distance_to(best_isa(), path_figure(nested), {4, 2, 0}), -2, 1e-6);
  EXPECT_NEAR(distance_to(best_isa(), path_figure(nested, ", fill_rule: evenodd"), {4, 2, 0}), 1, 1e-6);
  expect_same_figure(path_figure(nested, ", fit: 2"), figure_of("{type: rectangle, size: [2, 1]}"));
}

TEST(Paths, OnALatheHaveNoEdgeOnTheAxis) {
  const World world = world_of("objects: [{type: revolve, profile: {type: path, d: M0-1 A1 1 0 0 1 0 1Z}}]");
  EXPECT_NEAR(distance_to(best_isa(), world.objects.front(), {0.1, 0, 0}), -0.9, 1e-5);
}

TEST(SvgFiles, DrawEachBasicShapeWithYTurnedUp) {
  expect_same_figure(svg_figure("<rect x='-1' y='1' width='4' height='2' ry='.5'/>"),
                     figure_of("{type: rectangle, size: [4, 2], round: 0.5, translate: [1, -2]}"));
  expect_same_figure(svg_figure("<circle cy='.75pt' r='50%'/>", "viewBox='0 0 4 4'"),
                     figure_of("{type: circle, radius: 2, translate: [0, -1]}"));
  expect_same_figure(svg_figure("<ellipse rx='3' ry='1'/>"), leaf(Ellipsoid{{3, 1, 100}}), 2e-4);
  expect_same_figure(svg_figure("<polygon points='0,0 2,0 0,3'/><line x2='3'/>"),
                     leaf(polygon({{0, 0}, {2, 0}, {0, -3}})));
}

TEST(SvgFiles, ComposeTransformsGroupsAndUses) {
  const Shape expected = leaf(polygon({{1, 0}, {1, -2}, {-1, -2}}));
  const std::string triangle = "<path id='t' d='M0 0H1V1Z'/>";
  for (const std::string& body : {
           "<g transform='translate(1)'><g transform='rotate(90),scale(2)'>" + triangle + "</g></g>",
           "<g transform='matrix(0 2 -2 0 1 0)'>" + triangle + "</g>",
           "<use xlink:href='#t' x='.5' transform='scale(2 2) rotate(90 .5 0)'/><defs>" + triangle + "</defs>",
           "<symbol id='s' viewBox='0 0 1 1'>" + triangle +
               "</symbol><use href='#s' y='-2' width='2' height='4' transform='rotate(90)'/>",
           std::string("<path transform='skewX(-45)' d='M1 0L3 2H1Z'/>"),
           std::string("<path transform='skewY(45)' d='M1-1V1L-1 3Z'/>"),
       }) {
    SCOPED_TRACE(body);
    expect_same_figure(svg_figure(body), expected);
  }
}

// The same frame, in the manner of Inkscape, of Illustrator and of Figma, each with things that must not show.
TEST(SvgFiles, ReadAlikeFromEachProgram) {
  const Shape expected = path_figure("M0 0H3V-3H0Z M1-1V-2H2V-1Z");
  const std::string frame = "d='M0 0H3V3H0ZM1 1H2V2H1Z'";
  for (const std::string& text : {
           "<?xml version='1.0'?>\r\n<!-- a note -->\r\n<svg:svg xmlns:svg='x' width='4mm' height='4mm' viewBox='0 0 4 "
           "4'><sodipodi:namedview/>"
           "<svg:g style='display:none'><svg:circle r='9'/></svg:g><svg:text/>"
           "<svg:g style='fill-rule:evenodd'><svg:path fill='none' style='fill:#f00; stroke:none' " +
               frame + "/></svg:g></svg:svg>",
           "<!DOCTYPE svg PUBLIC 'a' 'b' [<!ENTITY ns_ai 'c'>]><svg xmlns:i='&ns_ai;' x='0px'>"
           "<style><![CDATA[/* } */ .st0,.st2{fill-rule:evenodd;} .st1{fill:none;} path{fill-rule:nonzero}]]></style>"
           "<switch><foreignObject requiredExtensions='&ns_ai;'/><g><rect class='st1' width='9' height='9'/><path "
           "class='a st0' " +
               frame + "/></g></switch></svg>",
           "<svg width='4' height='4' fill='none'><rect width='4' height='4' fill='white'/><g "
           "clip-path='url(#c)'><circle r='9' stroke='red'/>"
           "<path fill-rule='evenodd' fill='black' " +
               frame + "/></g><defs><clipPath id='c'><rect width='4' height='4' fill='white'/></clipPath></defs></svg>",
       }) {
    SCOPED_TRACE(text);
    expect_same_figure(leaf(Outline::of(read_svg(text, "a.svg", std::nullopt).arcs())), expected);
  }
}

TEST(SvgFiles, HaveHolesWhereWhiteLiesOnAColour) {
  const auto ring = [](const dvec2& p) { return std::abs(glm::length(p) - 2.5) - 0.5; };
  for (const std::string white : {"White", "#fff", "#FEFEFE", "rgb(255, 255, 255)", "rgb(100%,100%,100%)"}) {
    SCOPED_TRACE(white);
    expect_distances(svg_figure("<circle r='3' fill='red'/><circle r='2' fill='" + white + "'/>"), ring);
  }
  // The hole spans two colours, and is painted over in turn.
  expect_distances(
      svg_figure("<path d='M-3 0A3 3 0 0 0 3 0'/><path d='M-3 0A3 3 0 0 1 3 0'/>"
                 "<circle r='2' fill='#fff'/><circle r='1'/>"),
      [&](const dvec2& p) { return std::min(ring(p), glm::length(p) - 1); }, 1e-4);
  // White that reaches the paper is part of the figure, and so is a gloss.
  for (const char* body :
       {"<circle r='3' fill='#fff'/>", "<circle r='2'/><circle r='3' fill='#fff'/>",
        "<circle r='3'/><circle r='2' fill='#fff' opacity='.5'/>", "<circle r='3'/><circle r='2' fill='#ffffff80'/>"}) {
    SCOPED_TRACE(body);
    expect_distances(svg_figure(body), [](const dvec2& p) { return glm::length(p) - 3; });
  }
}

TEST(SvgFiles, LeaveOutWhatIsClippedOrClearAndTheBackdrop) {
  const std::string disc = "<circle r='2'/>";
  const std::string page = "<rect x='-4' y='-4' width='8' height='8' ";
  for (const std::string& body : {
           "<path d='M-4-4h8v8h-8z' fill='#fff'/>" + disc,
           disc + page + "fill='rgba(0, 0, 0, 0)'/>" + page + "fill='#0000'/>",
           disc + page + "style='&st0;'/>",
           page + "fill='url(#g)' clip-path='url(#c)'/><circle r='1'/><clipPath id='c'>" + disc + "</clipPath>",
           "<defs><circle id='d' r='2' fill='none'/></defs><clipPath id='c' transform='scale(.5)'><use href='#d'/>"
           "</clipPath><g transform='scale(2)' style='clip-path:url(\"#c\")'>" +
               page + "/><circle cx='9' r='1'/></g>",
       }) {
    SCOPED_TRACE(body);
    const std::string text = "<!DOCTYPE svg [<!ENTITY st0 'fill:none;'>]><svg viewBox='-4 -4 8 8'>" + body + "</svg>";
    expect_distances(
        leaf(Outline::of(read_svg(text, "a.svg", std::nullopt).arcs())),
        [](const dvec2& p) { return glm::length(p) - 2; }, 1e-4);
  }
}

TEST(SvgFiles, NameTheLineAndCauseOfAMistake) {
  std::string bomb = "<g id='0'/>";
  for (int i = 1; i < 9; i++) {
    bomb += "<g id='" + std::to_string(i) + "'>";
    for (int k = 0; k < 10; k++) bomb += "<use href='#" + std::to_string(i - 1) + "'/>";
    bomb += "</g>";
  }
  const std::pair<std::string, std::string> cases[] = {
      {"<g>", "a.svg:2: this is not well-formed XML"},
      {"<path d='M0 0 L1 x'/>", "a.svg:2: <path>: in `d`, expected a number at character 9, not 'x'"},
      {"<g transform='turn(3)'/>", "a.svg:2: <g>: in `transform`, expected matrix"},
      {"<circle r='1e99'/>", "a.svg:2: <circle>: a point is farther"},
      {"<use href='#a'/>", "'#a' names nothing"},
      {"<g id='a'><use href='#a'/></g>", "uses itself"},
      {"<clipPath id='a'><circle r='1' clip-path='url(#a)'/></clipPath><circle r='1' clip-path='url(#a)'/>",
       "uses itself"},
      {"<text><tspan>A</tspan></text>", "Convert it to paths"},
      {"<circle r='1' fill='none' stroke='red'/>", "nothing in it is filled"},
      {bomb, "more than 1000000"},
  };
  for (const auto& one : cases) {
    EXPECT_THAT([&] { svg_figure("\n" + one.first); }, testing::ThrowsMessage<InputError>(HasSubstr(one.second)));
  }
}

Box text_box(const std::string& keys) { return bounds_of(figure_of("{type: text, size: 2048, " + keys + "}")).box; }

// In DejaVu Sans's own tables the em is 2048. Its I spans 201 to 403 of an advance of 604, and is 1493 high.
TEST(Text, HasTheFontsMetrics) {
  const Box left = text_box("text: I, align: left");
  EXPECT_EQ(dvec2(left.low), dvec2(201, 0));
  EXPECT_EQ(dvec2(left.high), dvec2(403, 1493));
  EXPECT_EQ(text_box("text: II").high.x, 403);
  EXPECT_EQ(text_box("text: I, align: right").high.x, 403 - 604);
  EXPECT_EQ(text_box("text: \"I\\r\\nI\\n\"").low.y, -(1901 + 483));
  EXPECT_GT(text_box("text: I, font: dejavu sans bold").size().x, 300);
}

TEST(Text, IsKerned) {
  // The pair AI has no kerning.
  const double advance = text_box("text: AI, align: left").high.x - 403;
  EXPECT_LT(text_box("text: AV, align: left").high.x, advance + text_box("text: V, align: left").high.x - 100);
}

// The low lines of two underscores overlap a little.
TEST(Text, HasNoEdgesWhereGlyphsOverlap) {
  const Shape line = figure_of("{type: text, text: __}");
  const Box box = bounds_of(line).box;
  for (double x = -0.02; x < 0.02; x += 0.002) {
    EXPECT_NEAR(distance_to(best_isa(), line, {x, box.centre().y, 0}), -box.size().y / 2, 1e-6);
  }
}

TEST(Text, NamesWhatIsMissing) {
  const auto mistakes = [](const std::string& keys) {
    return mistakes_in("objects: [{type: extrude, profile: {type: text, " + keys + "}}]");
  };
  EXPECT_THAT(mistakes("text: a, font: No Such Sans"), HasSubstr("no font named 'No Such Sans'"));
  EXPECT_THAT(mistakes("text: a, font: gone.ttf"), HasSubstr("cannot read the font 'gone.ttf'"));
  EXPECT_THAT(mistakes("text: a, font: ./LICENSE"), HasSubstr("not a TrueType or OpenType font"));
  EXPECT_THAT(mistakes("text: a\u6f22b"), HasSubstr("no glyph for '\u6f22' (U+6F22)"));
}

}  // namespace
}  // namespace isomarch
