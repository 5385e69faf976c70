#include "drawing/svg_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <string>
#include <unordered_map>
#include <vector>

#include "drawing/svg_style.h"
#include "drawing/svg_syntax.h"
#include "io/error.h"
#include "io/limits.h"

namespace isomarch {
namespace {

using Element = pugi::xml_node;

// Without a prefix such as "svg:" or "xlink:".
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

Path rounded_rectangle(const dvec2& low, const dvec2& size, dvec2 radii) {
  Path path;
  if (!(size.x > 0 && size.y > 0)) return path;
  radii = radii.x > 0 && radii.y > 0 ? glm::min(radii, size / 2.0) : dvec2(0);
  const dvec2 high = low + size;
  path.move_to({low.x + radii.x, low.y});
  const auto side_and_corner = [&](const dvec2& side_end, const dvec2& corner_end) {
    path.line_to(side_end);
    path.arc_to({radii}, false, true, corner_end);
  };
  side_and_corner({high.x - radii.x, low.y}, {high.x, low.y + radii.y});
  side_and_corner({high.x, high.y - radii.y}, {high.x - radii.x, high.y});
  side_and_corner({low.x + radii.x, high.y}, {low.x, high.y - radii.y});
  side_and_corner({low.x, low.y + radii.y}, {low.x + radii.x, low.y});
  return path;
}

// What an element takes from those around it.
struct Inherited {
  PlaneMap map{1, 0, 0, -1, 0, 0};
  dvec2 viewport{300, 150};  // of which percentages are taken; a browser's default
  FillRule rule = FillRule::nonzero;
  bool has_fill = true, has_opacity = true, visible = true;
  int depth = 0;
};

class SvgReader {
 public:
  SvgReader(std::string_view text, std::string_view name, std::optional<FillRule> rule)
      : text_(text), name_(name), rule_(rule) {}

  Region read() {
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) fail(parsed.offset, fmt::format("this is not well-formed XML ({})", parsed.description()));
    const Element root = document_.document_element();
    if (local_name(root.name()) != "svg")
      fail(root.offset_debug(), "this is not an SVG file: it does not start with <svg>");
    index(root, 0);

    Inherited top;
    const std::vector<double> view = view_box_of(root);
    top.viewport = !view.empty() ? dvec2(view[2], view[3]) : lengths(root, "width", "height", top, top.viewport);
    const dvec2 corner = !view.empty() ? dvec2(view[0], -view[1]) : dvec2(0);
    page_ = {{corner - dvec2(0, top.viewport.y), 0}, {corner + dvec2(top.viewport.x, 0), 0}};
    draw(root, top, {});
    if (has_backdrop_ && regions_.size() > 1) regions_.erase(regions_.begin());
    if (regions_.empty())
      throw InputError(fmt::format("{}: nothing in it is filled. To use strokes, convert them to paths", name_));
    try {
      return united(std::move(regions_));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name_, error.what()));
    }
  }

 private:
  [[noreturn]] void fail(ptrdiff_t offset, std::string_view cause) const {
    const auto line = 1 + std::ranges::count(text_.substr(0, std::max<ptrdiff_t>(offset, 0)), '\n');
    throw InputError(fmt::format("{}:{}: {}", name_, line, cause));
  }
  [[noreturn]] void fail(const Element& element, std::string_view cause) const {
    fail(element.offset_debug(), fmt::format("<{}>: {}", element.name(), cause));
  }

  template <typename Parse>
  auto parsed(const Element& element, const char* attribute, const Parse& parse) const -> decltype(parse("")) {
    try {
      return parse(element.attribute(attribute).value());
    } catch (const InputError& error) {
      fail(element, fmt::format("in `{}`, {}", attribute, error.what()));
    }
  }

  dvec2 lengths(const Element& element, const char* x, const char* y, const Inherited& around,
                dvec2 result = dvec2(0)) const {
    for (int axis = 0; axis < 2; axis++) {
      result[axis] = parsed(element, axis == 0 ? x : y, [&](std::string_view text) {
        return without_blanks(text).empty() || text == "auto" ? result[axis]
                                                              : parse_length(text, around.viewport[axis]);
      });
    }
    return result;
  }

  // Four numbers, or none.
  std::vector<double> view_box_of(const Element& element) const {
    std::vector<double> view = parsed(element, "viewBox", parse_numbers);
    if (view.size() != 4 || view[2] <= 0 || view[3] <= 0) view.clear();
    return view;
  }

  // Notes the ids and the style sheets, which may come after what refers to them.
  void index(const Element& element, int depth) {
    if (depth > limits::kSvgNesting)
      fail(element, fmt::format("elements are nested more than {} deep", limits::kSvgNesting));
    if (const pugi::xml_attribute id = element.attribute("id")) by_id_.emplace(id.value(), element);
    for (const Element& child : element.children()) {
      if (local_name(element.name()) == "style") sheet_.add(child.value());
      if (child.type() == pugi::node_element) index(child, depth + 1);
    }
  }

  // Returns whether the element is displayed.
  bool apply_style(const Element& element, Inherited& state) const {
    Declarations style;
    for (const pugi::xml_attribute& attribute : element.attributes()) {
      if (std::string_view(attribute.name()) != "d") style[attribute.name()] = without_blanks(attribute.value());
    }
    sheet_.apply(local_name(element.name()), element.attribute("class").value(), element.attribute("id").value(),
                 style);
    declare(element.attribute("style").value(), style);
    const auto is_set = [&](const char* property) { return !style[property].empty() && style[property] != "inherit"; };
    const auto is_zero = [&](const char* property) {
      return is_set(property) && style[property].find_first_not_of("0.%") == std::string::npos;
    };
    if (is_set("fill")) state.has_fill = style["fill"] != "none" && style["fill"] != "transparent";
    if (is_set("fill-opacity")) state.has_opacity = !is_zero("fill-opacity");
    if (is_set("fill-rule")) state.rule = style["fill-rule"] == "evenodd" ? FillRule::evenodd : FillRule::nonzero;
    if (is_set("visibility")) state.visible = style["visibility"] == "visible";
    return style["display"] != "none" && !is_zero("opacity");
  }

  // Fits the view box of a <symbol> or an inner <svg> into its place. A <use> may give the size.
  void enter_viewport(const Element& element, const Element& user, Inherited& state) const {
    const dvec2 size =
        lengths(user, "width", "height", state, lengths(element, "width", "height", state, state.viewport));
    dvec2 offset = lengths(element, "x", "y", state);
    dvec2 scale(1);
    state.viewport = size;
    if (const std::vector<double> view = view_box_of(element); !view.empty()) {
      const std::string_view fitting = element.attribute("preserveAspectRatio").value();
      const auto says = [&](std::string_view word) { return fitting.find(word) != std::string_view::npos; };
      state.viewport = {view[2], view[3]};
      scale = size / state.viewport;
      if (!says("none")) scale = dvec2(says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y));
      const dvec2 alignment(says("xMin") ? 0 : says("xMax") ? 1 : 0.5, says("YMin") ? 0 : says("YMax") ? 1 : 0.5);
      offset += (size - state.viewport * scale) * alignment - dvec2(view[0], view[1]) * scale;
    }
    state.map = after(state.map, {scale.x, 0, 0, scale.y, offset.x, offset.y});
  }

  Path path_of(const Element& element, std::string_view tag, const Inherited& state) const {
    if (tag == "path") return parsed(element, "d", parse_path_data);
    if (tag == "polygon" || tag == "polyline") {
      const std::vector<double> numbers = parsed(element, "points", parse_numbers);
      Path path;
      for (size_t i = 0; i + 1 < numbers.size(); i += 2) {
        i == 0 ? path.move_to({numbers[0], numbers[1]}) : path.line_to({numbers[i], numbers[i + 1]});
      }
      return path;
    }
    // A radius that is left out is the same as the other.
    dvec2 radii =
        tag == "circle" ? dvec2(lengths(element, "r", "r", state).x) : lengths(element, "rx", "ry", state, dvec2(-1));
    radii = {radii.x < 0 ? radii.y : radii.x, radii.y < 0 ? radii.x : radii.y};
    if (tag == "rect")
      return rounded_rectangle(lengths(element, "x", "y", state), lengths(element, "width", "height", state), radii);
    return rounded_rectangle(lengths(element, "cx", "cy", state) - radii, 2.0 * radii, radii);
  }

  void fill(const Element& element, std::string_view tag, const Inherited& state) {
    Path path = path_of(element, tag, state);
    path.transform(state.map);
    Region region;
    try {
      region = filled(path, rule_.value_or(state.rule), kPathTolerance);
    } catch (const InputError& error) {
      fail(element, error.what());
    }
    for (const std::vector<Cubic>& loop : path.loops()) spend(element, loop.size());
    for (const std::vector<Arc>& loop : region.loops) spend(element, loop.size());
    if (region.loops.empty()) return;
    if (regions_.empty() && tag == "rect") {
      const Box box = region.box().grown(1e-3 * largest(page_.size()));
      has_backdrop_ = box.overlap(page_).size() == page_.size();
    }
    regions_.push_back(std::move(region));
  }

  // With <use>, a small file can stand for a drawing of any size.
  void spend(const Element& element, size_t pieces) {
    spent_ += pieces;
    if (spent_ > limits::kOutlineArcs)
      fail(element, fmt::format("the drawing has more than {} elements, curves and arcs", limits::kOutlineArcs));
  }

  Element used_by(const Element& use) const {
    std::string_view link;
    for (const pugi::xml_attribute& attribute : use.attributes()) {
      if (local_name(attribute.name()) == "href") link = attribute.value();
    }
    const auto found = link.starts_with('#') ? by_id_.find(link.substr(1)) : by_id_.end();
    if (found == by_id_.end()) fail(use, fmt::format("'{:.80}' names nothing in this file", link));
    return found->second;
  }

  // `user` is the <use> that names the element, if one does.
  void draw(const Element& element, Inherited state, const Element& user) {
    const std::string_view tag = local_name(element.name());
    const auto is_any_of = [&](std::initializer_list<std::string_view> tags) {
      return std::ranges::count(tags, tag) > 0;
    };
    const bool is_shape = is_any_of({"path", "rect", "circle", "ellipse", "polygon", "polyline"});
    const bool is_viewport = tag == "svg" || (tag == "symbol" && !user.empty());
    spend(element, 1);
    if (!is_shape && !is_viewport && !is_any_of({"g", "a", "switch", "use", "text"})) return;
    if (!element.attribute("requiredExtensions").empty() || !apply_style(element, state)) return;
    if (state.depth++ > limits::kSvgNesting) fail(element, "it uses itself, or is nested too deeply");
    state.map = after(state.map, parsed(element, "transform", parse_transform));
    if (is_viewport && state.depth > 1) enter_viewport(element, user, state);

    if (is_shape) {
      if (state.has_fill && state.has_opacity && state.visible) fill(element, tag, state);
    } else if (tag == "text") {
      const auto has_letters = [](const Element& node) { return !without_blanks(node.value()).empty(); };
      if (state.visible && !element.find_node(has_letters).empty())
        fail(element, "text is not read. Convert it to paths, or use a `text` profile");
    } else if (tag == "use") {
      const dvec2 offset = lengths(element, "x", "y", state);
      state.map = after(state.map, {1, 0, 0, 1, offset.x, offset.y});
      draw(used_by(element), state, element);
    } else {
      const size_t before = regions_.size();
      for (const Element& child : element.children()) {
        if (tag != "switch" || regions_.size() == before) draw(child, state, {});
      }
    }
  }

  std::string_view text_, name_;
  std::optional<FillRule> rule_;
  pugi::xml_document document_;
  std::unordered_map<std::string_view, Element> by_id_;
  StyleSheet sheet_;
  Box page_;
  bool has_backdrop_ = false;  // the first region is a rectangle that covers the page, and would hide all the others
  std::vector<Region> regions_;
  size_t spent_ = 0;
};

}  // namespace

Region read_svg(std::string_view text, std::string_view name, std::optional<FillRule> rule) {
  return SvgReader(text, name, rule).read();
}

}  // namespace isomarch
