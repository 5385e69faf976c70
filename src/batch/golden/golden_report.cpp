#include "batch/golden/golden_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "batch/golden/golden_page.h"

namespace isomarch {
namespace {

// Returns the length in bytes of the first character, or 0 if it is invalid UTF-8 or not allowed in XML 1.0.
size_t allowed_character_size(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= ' ' || lead == '\t' || lead == '\n' ? 1 : 0;
  const size_t size = std::countl_one(lead);
  if (size < 2 || size > 4 || size > text.size()) return 0;
  char32_t code = lead & (0x7FU >> size);
  for (const unsigned char next : text.substr(1, size - 1)) {
    if (std::countl_one(next) != 1) return 0;
    code = code << 6U | (next & 0x3FU);
  }
  constexpr char32_t kLeastOfSize[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
  return code < kLeastOfSize[size] || is_reserved ? 0 : size;
}

// Escapes text for both HTML and XML, as content or as an attribute's value.
std::string escaped(std::string_view text) {
  constexpr std::string_view kSpecial = "<>&\"'\t\n";
  std::string markup;
  while (!text.empty()) {
    const size_t size = allowed_character_size(text);
    if (size == 0) {
      markup += "\uFFFD";
    } else if (kSpecial.find(text[0]) != std::string_view::npos) {
      markup += fmt::format("&#{};", static_cast<int>(text[0]));
    } else {
      markup += text.substr(0, size);
    }
    text.remove_prefix(std::max<size_t>(size, 1));
  }
  return markup;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    uint32_t bits = 0;
    for (size_t i = 0; i < group.size(); i++) bits |= static_cast<uint8_t>(group[i]) << (16 - 8 * i);
    for (size_t i = 0; i < 4; i++) text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

std::string measures_list(const Comparison& comparison) {
  if (comparison.max_error == 0) return "<p>Identical to its golden.</p>\n";
  std::string list = "<dl>";
  for (const Measure& measure : kMeasures) {
    list += fmt::format("<div><dt>{}</dt><dd>{:.4g}</dd></div>", measure.name, comparison.*measure.value);
  }
  return list + "</dl>\n";
}

std::string choice(std::string_view name, const std::string& png) {
  if (png.empty()) return "";
  return fmt::format(R"(<button name="{0}"><img alt="" src="data:image/png;base64,{1}">{0}</button>)", name,
                     base64(png));
}

std::string section(const GoldenResult& result) {
  std::string html = fmt::format(
      R"(<details class="{0}"{1}><summary><b>{0}</b> <span class="name">{2}</span><time>{3:.2f} s</time></summary>)",
      outcome_name(result.outcome), result.outcome == GoldenOutcome::passed ? "" : " open", escaped(result.name),
      result.seconds);
  if (!result.message.empty()) html += fmt::format("<pre>{}</pre>\n", escaped(result.message));
  if (result.comparison) html += measures_list(*result.comparison);
  if (!result.result_png.empty()) {
    html += fmt::format(R"(<div class="viewer"><button class="stage"></button><div class="choices">{}{}{}</div></div>)",
                        choice("golden", result.golden_png), choice("result", result.result_png),
                        choice("difference", result.difference_png));
  }
  return html + "</details>\n";
}

// The element that JUnit has for the outcome; empty for a success.
std::string_view junit_problem(const GoldenResult& result) {
  if (result.outcome == GoldenOutcome::failed) return "failure";
  return result.outcome < GoldenOutcome::failed ? "error" : "";
}

}  // namespace

std::string html_report(const std::vector<GoldenResult>& results) {
  std::vector<const GoldenResult*> worst_first;
  worst_first.reserve(results.size());
  for (const GoldenResult& result : results) worst_first.push_back(&result);
  std::ranges::stable_sort(worst_first, {}, &GoldenResult::outcome);

  std::string html(kGoldenPageHead);
  html += fmt::format(
      "<title>isomarch test: {0}</title>\n<header><h1>{0}</h1>\n"
      "<p>Click a large picture to flip between the golden and the result.</p></header>\n",
      tally(results));
  for (const GoldenResult* result : worst_first) html += section(*result);
  return html.append(kGoldenPageScript);
}

std::string junit_report(const std::vector<GoldenResult>& results) {
  std::string cases;
  double seconds = 0;
  for (const GoldenResult& result : results) {
    seconds += result.seconds;
    cases += fmt::format(R"(    <testcase classname="isomarch" name="{}" time="{:.3f}">)", escaped(result.name),
                         result.seconds);
    if (const std::string_view problem = junit_problem(result); !problem.empty()) {
      cases += fmt::format(R"(<{0} message="{1}">{1}</{0}>)", problem, escaped(result.message));
    }
    cases += "</testcase>\n";
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="{0}" failures="{1}" errors="{2}" time="{3:.3f}">
  <testsuite name="isomarch" tests="{0}" failures="{1}" errors="{2}" skipped="0" time="{3:.3f}">
{4}  </testsuite>
</testsuites>
)",
                     results.size(), std::ranges::count(results, std::string_view("failure"), junit_problem),
                     std::ranges::count(results, std::string_view("error"), junit_problem), seconds, cases);
}

}  // namespace isomarch
