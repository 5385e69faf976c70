// `isomarch info`: what this program will use on this machine.
#include <fmt/core.h>

#include "batch/system/threads.h"
#include "cli/terminal/console.h"
#include "cli/terminal/version.h"
#include "math/isa.h"

namespace isomarch {
namespace {

ExitStatus run_info(const Arguments& /*arguments*/, const std::stop_token& /*stop*/) {
  std::string sets;
  for (const Isa isa : supported_isas()) sets += fmt::format(" {}", isa_name(isa));
  print_result(fmt::format("version: isomarch {}\nisa: {}\ninstruction sets:{}\nthreads: {}\n", program_version(),
                           isa_name(best_isa()), sets, available_cpus()));
  return ExitStatus::done;
}

}  // namespace

Command info_command() {
  return {
      .name = "info",
      .summary = "Print the version, the vector instruction sets and the number of threads",
      .examples = {"info"},
      .run = run_info,
  };
}

}  // namespace isomarch
