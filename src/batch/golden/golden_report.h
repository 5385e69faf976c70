// The results of golden tests, for people and for CI servers. Names and messages stay text, whatever they hold.
#pragma once

#include <string>
#include <vector>

#include "batch/golden/golden.h"

namespace isomarch {

// One page that needs no other file, with the failures first.
std::string html_report(const std::vector<GoldenResult>& results);

std::string junit_report(const std::vector<GoldenResult>& results);

}  // namespace isomarch
