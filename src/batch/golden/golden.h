// Golden-image tests. Each scene under a folder is rendered and compared with its golden: the reference picture
// NAME.golden.png beside it.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "image/compare/tolerance.h"
#include "render/renderer.h"

namespace isomarch {

struct GoldenOptions {
  std::vector<std::string> filters;  // a scene's name must hold one of these, which may have wildcards
  bool update = false;
  Tolerance tolerance;  // for scenes that give none of their own
  std::vector<std::string> overrides;
  RenderOptions render;
  bool keep_pictures = false;
};

// The outcomes are ordered from worst to best. `unwritten` means that a golden could not be updated, and `bad_input`
// that a scene or golden could not be read.
enum class GoldenOutcome { unwritten, bad_input, failed, updated, passed };

struct GoldenResult {
  std::string name;  // the scene's path from the folder
  GoldenOutcome outcome = GoldenOutcome::passed;
  std::string message;
  double seconds = 0;
  std::optional<Comparison> comparison;  // the measures only, without the per-pixel map
  // With keep_pictures, the contents of PNG files; each is empty when there is no such picture.
  std::string golden_png, result_png, difference_png;
};

struct GoldenListener {
  std::function<void()> on_tile;  // called on any thread; what it throws stops the run
  std::function<void(const GoldenResult&)> on_result;
};

// Runs the scenes in the order of their names; one that fails does not stop the others. `root` may also be one scene.
// Throws InputError when there is no scene to run.
std::vector<GoldenResult> run_golden_tests(const std::filesystem::path& root, const GoldenOptions& options,
                                           const GoldenListener& listener);

// Returns one word for the outcome, such as "passed".
std::string_view outcome_name(GoldenOutcome outcome);
// Returns a summary such as "1 failed, 12 passed".
std::string tally(const std::vector<GoldenResult>& results);

}  // namespace isomarch
