#include "scene/yaml/slips.h"

#include <fmt/core.h>

#include "scene/yaml/spelling.h"

namespace isomarch::yaml {
namespace {

constexpr std::string_view kBlanks = " \t";
// People who write decimal commas separate their numbers with these characters.
constexpr std::string_view kSeparators = "; ";
constexpr size_t kNowhere = std::string_view::npos;

size_t line_start(std::string_view text, size_t offset) { return text.substr(0, offset).rfind('\n') + 1; }

Place place_at(const Source& source, size_t offset) { return Place{&source}.moved_to(offset); }

// A # and the hexadecimal digits after it.
std::string_view color_at(std::string_view text, size_t at) {
  const std::string_view word = text.substr(at, 10);
  return word.substr(0, word.find_first_not_of("0123456789abcdefABCDEF", 1));
}

// Returns the offset of a #rrggbb that stands where a value should be. A # with three or eight digits could well be a
// comment, so it counts only if the value `is_missing`.
size_t find_unquoted_color(std::string_view text, size_t begin, size_t end, bool is_missing) {
  for (size_t at = text.find('#', begin); at < end; at = text.find('#', at + 1)) {
    const size_t digits = color_at(text, at).size() - 1;
    if (digits != 6 && !(is_missing && (digits == 3 || digits == 8))) continue;
    if (text[text.find_first_not_of(kBlanks, line_start(text, at))] == '#') continue;
    const size_t before = text.substr(0, at).find_last_not_of(kBlanks);
    if (before != kNowhere && std::string_view(":,[-").find(text[before]) != kNowhere) return at;
  }
  return kNowhere;
}

std::string quote_advice(std::string_view text, size_t at) {
  return fmt::format("YAML takes an unquoted {0} for a comment; put it in quotes: \"{0}\"", color_at(text, at));
}

bool all_digits(std::string_view text) { return !text.empty() && text.find_first_not_of("0123456789") == kNowhere; }

std::optional<std::string> comma_advice(std::string_view whole, std::string_view fraction) {
  const size_t sign = whole.starts_with('-') || whole.starts_with('+') ? 1 : 0;
  if (!all_digits(whole.substr(sign)) || !all_digits(fraction)) return std::nullopt;
  return fmt::format("{0},{1} has a decimal comma; write {0}.{1}", excerpt(whole), excerpt(fraction));
}

std::optional<std::string> torn_number(const Node& first, const Node& second) {
  const bool touching =
      second.place.source == first.place.source && second.place.offset == first.place.offset + first.text.size() + 1;
  if (!touching) return std::nullopt;
  return comma_advice(first.text.substr(first.text.find_last_of(kSeparators) + 1),
                      second.text.substr(0, second.text.find_first_of(kSeparators)));
}

// Returns the expression that starts the text, up to the first comma or closing bracket that is not its own.
std::string_view expression_at(std::string_view text) {
  int depth = 0;
  size_t end = 0;
  for (; end < text.size() && text[end] != '\n' && text[end] != '#'; end++) {
    if (text[end] == '(' || text[end] == '[') depth++;
    if (text[end] == ')' || text[end] == ']' || text[end] == '}') depth--;
    if (depth < 0 || (depth == 0 && text[end] == ',')) break;
  }
  return trimmed(text.substr(0, end));
}

std::string expression_advice(std::string_view expression) {
  const std::string_view sign = expression.find(": ") != kNowhere  ? "a colon"
                                : expression.find('[') != kNowhere ? "a bracket"
                                                                   : "a comma";
  return fmt::format("YAML cuts this expression at {}; put it in quotes: \"{}\"", sign, excerpt(expression));
}

}  // namespace

std::optional<Mistake> torn_expression(const Node& node) {
  constexpr size_t kLongestRest = 1000;  // of an expression, after the cut
  for (size_t i = 0; i < node.items.size(); i++) {
    // In a list, YAML takes =a ? b : c for a map with one key.
    const bool is_pair = node.is_list() && node.items[i]->is_map() && node.items[i]->items.size() == 2;
    const Node& item = is_pair ? *node.items[i]->items[0] : *node.items[i];
    if (!item.is_expression()) continue;
    const std::string_view source = item.place.source->text;
    const std::string_view written =
        source.substr(std::min<size_t>(item.place.offset, source.size()), item.text.size() + kLongestRest);
    if (!written.starts_with(item.text)) continue;
    const auto count = [](std::string_view text, char sign) { return std::ranges::count(text, sign); };
    const std::string_view whole = expression_at(written);
    const bool at_comma = count(item.text, '(') > count(item.text, ')') && count(whole, '(') == count(whole, ')');
    if (at_comma || (is_pair && count(item.text, '?') > 0)) return Mistake(*node.items[i], expression_advice(whole));
  }
  return std::nullopt;
}

std::optional<Mistake> unquoted_expression(const Place& failure) {
  const std::string_view text = failure.source->text;
  const size_t line_end = text.find('\n', failure.offset);
  for (size_t at = text.find('=', line_start(text, failure.offset)); at < line_end && at <= failure.offset;
       at = text.find('=', at + 1)) {
    const size_t before = text.substr(0, at).find_last_not_of(kBlanks);
    if (before != kNowhere && std::string_view(":,[-").find(text[before]) == kNowhere) continue;
    const std::string_view expression = expression_at(text.substr(at));
    if (at + expression.size() >= failure.offset && expression.find_first_of(":[,") != kNowhere) {
      return Mistake(place_at(*failure.source, at), expression_advice(expression));
    }
    at += expression.size();
  }
  return std::nullopt;
}

std::optional<Mistake> unquoted_color(const Source& source, size_t begin, size_t end) {
  const size_t at = find_unquoted_color(source.text, begin, end, false);
  if (at == kNowhere) return std::nullopt;
  return Mistake(place_at(source, at), quote_advice(source.text, at));
}

std::optional<std::string> unquoted_color(const Node& empty) {
  const std::string_view text = empty.place.source->text;
  const size_t at = find_unquoted_color(text, empty.place.offset, text.find('\n', empty.place.offset), true);
  if (at == kNowhere) return std::nullopt;
  return quote_advice(text, at);
}

std::optional<Mistake> tab_indentation(const Place& place) {
  const std::string_view text = place.source->text;
  const size_t start = line_start(text, place.offset);
  const size_t first = text.find_first_not_of(' ', start);
  if (first == kNowhere || text[first] != '\t') return std::nullopt;
  return Mistake(place_at(*place.source, first), "this line is indented with a tab; YAML allows only spaces");
}

void blank_idle_tabs(std::string& text) {
  for (size_t tab = text.find('\t'); tab != kNowhere;) {
    const size_t word = std::min(text.find_first_not_of(kBlanks, tab), text.size());
    const bool idle = word == text.size() || text[word] == '\n' || text[word] == '#';
    if (idle) text.replace(tab, word - tab, word - tab, ' ');
    tab = text.find('\t', word);
  }
}

void plain_no_break_spaces(std::string& text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  constexpr std::string_view kPunctuation = " \n:,-[]{}#";
  if (text.find(kNoBreakSpace) == kNowhere) return;
  std::string plain;
  for (size_t at = 0; at < text.size(); at++) {
    const size_t after = at + kNoBreakSpace.size();
    const bool blank = std::string_view(text).substr(at).starts_with(kNoBreakSpace) &&
                       (plain.empty() || after == text.size() || kPunctuation.find(plain.back()) != kNowhere ||
                        kPunctuation.find(text[after]) != kNowhere);
    plain += blank ? ' ' : text[at];
    if (blank) at = after - 1;
  }
  text = std::move(plain);
}

std::optional<Mistake> slash_comment(const Source& source, size_t end) {
  const std::string_view text = source.text;
  const size_t at = text.substr(0, end).rfind("//");
  if (at == kNowhere || text.find_first_not_of(kBlanks, line_start(text, at)) != at) return std::nullopt;
  // A // that is farther from the error may be a real comment in a shader's code.
  const bool nearby = std::ranges::count(text.substr(at, end - at), '\n') <= 1;
  if (!nearby) return std::nullopt;
  return Mistake(place_at(source, at), "a comment starts with #, not with //");
}

std::optional<std::string> decimal_comma(const Node& node) {
  if (const size_t comma = node.text.find(','); comma != kNowhere) {
    return comma_advice(node.text.substr(0, comma), node.text.substr(comma + 1));
  }
  if (node.is_list()) {
    // [1,2] is plainly two numbers. A comma counts as a decimal comma only if the list also separates numbers in
    // another way, such as with a blank, or has more than four items.
    std::optional<std::string> advice;
    size_t torn = 0;
    for (size_t i = 1; i < node.items.size(); i++) {
      const std::optional<std::string> here = torn_number(*node.items[i - 1], *node.items[i]);
      if (here && torn++ == 0) advice = here;
    }
    const auto has_blank = [](const Node* item) { return item->text.find_first_of(kSeparators) != kNowhere; };
    const bool mixed = torn + 1 < node.items.size() || std::ranges::any_of(node.items, has_blank);
    return mixed || node.items.size() > 4 ? advice : std::nullopt;
  }
  if (node.parent != nullptr && node.parent->is_list() && node.text.find_first_of(kSeparators) != kNowhere) {
    return decimal_comma(*node.parent);
  }
  const bool later_key = node.parent != nullptr && node.parent->is_map() && node.index % 2 == 0 && node.index > 0;
  return later_key ? torn_number(*node.parent->items[node.index - 1], node) : std::nullopt;
}

}  // namespace isomarch::yaml
