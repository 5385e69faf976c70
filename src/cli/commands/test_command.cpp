// `isomarch test`: renders a folder's scenes and compares them with their goldens.
#include <fmt/core.h>

#include <algorithm>

#include "batch/golden/golden_report.h"
#include "batch/system/interrupt.h"
#include "batch/system/threads.h"
#include "cli/options/scene_options.h"
#include "cli/options/tolerance_options.h"
#include "cli/terminal/console.h"
#include "io/output_file.h"

namespace isomarch {
namespace {

void print_line(const GoldenResult& result) {
  std::string text = fmt::format("{:<8} {}\n", outcome_name(result.outcome), result.name);
  if (!result.message.empty()) {
    for (const std::string_view line : split_list(result.message, "\n")) text += fmt::format("{:<8} {}\n", "", line);
  }
  print_result(text);
}

ExitStatus exit_status(const std::vector<GoldenResult>& results) {
  switch (std::ranges::min_element(results, {}, &GoldenResult::outcome)->outcome) {
    case GoldenOutcome::unwritten: return ExitStatus::output_failed;
    case GoldenOutcome::bad_input: return ExitStatus::bad_input;
    case GoldenOutcome::failed: return ExitStatus::pictures_differ;
    default: return ExitStatus::done;
  }
}

ExitStatus run_test(const Arguments& arguments, const std::stop_token& stop) {
  const GoldenOptions options{.filters = arguments.all("--filter"),
                              .update = arguments.has("--update"),
                              .tolerance = read_tolerance(arguments),
                              .overrides = read_overrides(arguments),
                              .render = read_render_options(arguments),
                              .keep_pictures = arguments.has("--report")};
  const std::optional<std::string> junit = arguments.text("--junit");
  std::optional<std::filesystem::path> page = arguments.text("--report");
  if (page) check_writable(*page /= "index.html");
  if (junit) check_writable(*junit);

  const bool quiet = arguments.has("--quiet");
  const GoldenListener listener{.on_tile = [&] { throw_if_stopped(stop); },
                                .on_result =
                                    [&](const GoldenResult& result) {
                                      if (!quiet || result.outcome != GoldenOutcome::passed) print_line(result);
                                    }};
  std::vector<GoldenResult> results;
  run_on_threads(read_threads(arguments),
                 [&] { results = run_golden_tests(arguments.operands[0], options, listener); });

  if (page) write_file(*page, html_report(results));
  if (junit) write_file(*junit, junit_report(results));
  if (!quiet) print_result(tally(results) + (page ? "; see " + page->string() : "") + "\n");
  return exit_status(results);
}

}  // namespace

Command test_command() {
  return {
      .name = "test",
      .summary = "Render the scenes under a folder, and compare each with the NAME.golden.png beside it",
      .operands = {"DIR", "The folder, or one scene"},
      .options = joined(
          {{{"--update", "", "Write the goldens that are missing or fail, and leave the others"},
            {"--filter", "TEXT", "Only the scenes whose path holds this, with * and ? as wildcards; may be repeated"},
            {"--report", "DIR", "Write DIR/index.html, one page that shows every result"},
            {"--junit", "FILE", "Write the results as JUnit XML"},
            {"--quiet", "", "Print only the scenes that do not pass"}},
           tolerance_options(),
           override_options(),
           engine_options()}),
      .examples = {"test scenes --update", "test scenes --report report --junit results.xml"},
      .run = run_test,
  };
}

}  // namespace isomarch
