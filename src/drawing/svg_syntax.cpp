#include "drawing/svg_syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "field/outline/arc.h"
#include "io/error.h"

namespace isomarch {
namespace {

constexpr std::string_view kBlanks = " \t\r\n\f";

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) { skip_separators(); }

  bool done() const { return at_ == text_.size(); }
  char peek() const { return done() ? '\0' : text_[at_]; }
  bool at_number() const { return is_any_of("0123456789+-."); }

  [[noreturn]] void expected(std::string_view what) const {
    constexpr size_t kShown = 12;
    if (done()) throw InputError(fmt::format("expected {} at the end", what));
    const std::string_view rest = text_.substr(at_, kShown);
    const std::string_view shown(rest.begin(), std::ranges::find_if(rest, [](char c) { return c < ' ' || c > '~'; }));
    throw InputError(fmt::format("expected {} at character {}{}", what, at_ + 1,
                                 shown.empty() ? "" : fmt::format(", not '{}'", shown)));
  }

  char one_of(std::string_view characters, std::string_view what) {
    if (!is_any_of(characters)) expected(what);
    const char found = text_[at_++];
    skip_separators();
    return found;
  }

  // Takes the word if it comes next.
  bool takes(std::string_view word) {
    if (!text_.substr(at_).starts_with(word)) return false;
    at_ += word.size();
    skip_separators();
    return true;
  }

  // Numbers need nothing between them where it is clear that one has ended, as in "1.5.5-2".
  double number() {
    double value = 0;
    const char* first = text_.data() + at_ + (peek() == '+' ? 1 : 0);
    const auto [end, error] = std::from_chars(first, text_.data() + text_.size(), value);
    if (!at_number() || error != std::errc() || !std::isfinite(value)) expected("a number");
    at_ = end - text_.data();
    skip_separators();
    return value;
  }

  dvec2 point() {
    const double x = number();
    return {x, number()};
  }

  bool flag() { return one_of("01", "a flag, 0 or 1,") == '1'; }

  std::vector<double> numbers() {
    std::vector<double> values;
    while (at_number()) values.push_back(number());
    return values;
  }

 private:
  bool is_any_of(std::string_view characters) const {
    return !done() && characters.find(peek()) != std::string_view::npos;
  }
  void skip_separators() {
    while (is_any_of(kBlanks) || peek() == ',') at_++;
  }

  std::string_view text_;
  size_t at_ = 0;
};

PlaneMap read_one_transform(Scanner& in) {
  const auto arguments = [&](std::initializer_list<size_t> counts) {
    in.one_of("(", "'('");
    std::vector<double> values = in.numbers();
    if (std::ranges::count(counts, values.size()) == 0)
      in.expected(fmt::format("{} numbers in all", *std::rbegin(counts)));
    in.one_of(")", "')'");
    return values;
  };
  if (in.takes("matrix")) {
    const std::vector<double> v = arguments({6});
    return {v[0], v[1], v[2], v[3], v[4], v[5]};
  }
  if (in.takes("translate")) {
    const std::vector<double> v = arguments({1, 2});
    return {1, 0, 0, 1, v[0], v.size() == 2 ? v[1] : 0};
  }
  if (in.takes("scale")) {
    const std::vector<double> v = arguments({1, 2});
    return {v.front(), 0, 0, v.back(), 0, 0};
  }
  if (in.takes("rotate")) {
    const std::vector<double> v = arguments({1, 3});
    const dvec2 centre = v.size() == 3 ? dvec2(v[1], v[2]) : dvec2(0);
    const double angle = radians(v[0]);
    return {turned({1, 0}, angle), turned({0, 1}, angle), centre - turned(centre, angle)};
  }
  if (in.takes("skewX")) return {1, 0, std::tan(radians(arguments({1})[0])), 1, 0, 0};
  if (in.takes("skewY")) return {1, std::tan(radians(arguments({1})[0])), 0, 1, 0, 0};
  if (!in.takes("none")) in.expected("matrix, translate, scale, rotate, skewX or skewY");
  return PlaneMap(1);
}

}  // namespace

Path parse_path_data(std::string_view text) {
  Scanner in(text);
  Path path;
  char command = '\0';
  bool relative = false;
  dvec2 control(0);  // the last control point of the curve before
  while (!in.done()) {
    const char previous = command;
    if (command == '\0' || command == 'Z' || !in.at_number()) {
      command = previous == '\0' ? in.one_of("Mm", "M or m") : in.one_of("MLHVCSQTAZmlhvcsqtaz", "a path command");
      relative = command >= 'a';
      if (relative) command -= 'a' - 'A';
    } else if (command == 'M') {
      command = 'L';
    }
    const dvec2 pen = path.pen();
    const dvec2 origin = relative ? pen : dvec2(0);
    // S and T mirror the control point of a curve of their own kind.
    const auto mirrored = [&](char full) {
      return previous == full || previous == command ? 2.0 * pen - control : pen;
    };
    switch (command) {
      case 'M': path.move_to(origin + in.point()); break;
      case 'L': path.line_to(origin + in.point()); break;
      case 'H': path.line_to({origin.x + in.number(), pen.y}); break;
      case 'V': path.line_to({pen.x, origin.y + in.number()}); break;
      case 'C':
      case 'S': {
        const dvec2 first = command == 'C' ? origin + in.point() : mirrored('C');
        control = origin + in.point();
        path.cubic_to(first, control, origin + in.point());
        break;
      }
      case 'Q':
      case 'T':
        control = command == 'Q' ? origin + in.point() : mirrored('Q');
        path.quadratic_to(control, origin + in.point());
        break;
      case 'A': {
        const Ellipse ellipse{in.point(), in.number()};
        const bool large = in.flag();
        const bool sweep = in.flag();
        path.arc_to(ellipse, large, sweep, origin + in.point());
        break;
      }
      default: path.close();
    }
  }
  return path;
}

PlaneMap parse_transform(std::string_view text) {
  PlaneMap map(1);
  for (Scanner in(text); !in.done();) map = after(map, read_one_transform(in));
  return map;
}

std::vector<double> parse_numbers(std::string_view text) {
  Scanner in(text);
  std::vector<double> values = in.numbers();
  if (!in.done()) in.expected("a number");
  return values;
}

double parse_length(std::string_view text, double whole) {
  const std::pair<std::string_view, double> units[] = {{"px", 1},  {"mm", 96 / 25.4}, {"cm", 96 / 2.54},
                                                       {"in", 96}, {"pt", 96 / 72.0}, {"pc", 16},
                                                       {"em", 16}, {"%", whole / 100}};
  Scanner in(text);
  double length = in.number();
  const auto* unit = std::ranges::find_if(units, [&](const auto& one) { return in.takes(one.first); });
  if (unit != std::end(units)) length *= unit->second;
  if (!in.done()) in.expected("a unit such as px or mm");
  return length;
}

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace isomarch
