// Reports the results of golden tests as HTML for people, and as JUnit XML for CI servers. Names and messages are
// escaped, so they can never be taken for markup.
#pragma once

#include <string>
#include <vector>

#include "batch/golden/golden.h"

namespace isomarch {

// Returns one self-contained page, with the failures first.
std::string html_report(const std::vector<GoldenResult>& results);

std::string junit_report(const std::vector<GoldenResult>& results);

}  // namespace isomarch
