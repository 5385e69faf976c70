// The program: reads the command line, runs the command, and turns whatever happens into an exit status.
#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include <exception>

#include "batch/system/interrupt.h"
#include "cli/terminal/console.h"
#include "cli/terminal/parser.h"
#include "cli/terminal/signals.h"

namespace isomarch {
namespace {

// Opens /dev/null on each standard descriptor that is closed. Otherwise the next file opened would take that number,
// and messages could be written into a picture.
void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

// Makes malloc keep freed memory for the next band or frame. Each fresh page costs a page fault, which in a virtual
// machine can take longer than rendering its pixels. A single arena lets any thread reuse what another freed.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  mallopt(M_ARENA_MAX, 1);
#endif
}

// Reports an exception that nothing can catch, as when one of TBB's threads cannot start another, and exits.
[[noreturn]] void end_on_uncaught_failure() {
  try {
    if (std::current_exception()) std::rethrow_exception(std::current_exception());
  } catch (const std::exception& failure) {
    _exit(static_cast<int>(report_failure(failure)));
  }
  std::abort();
}

ExitStatus run(std::span<char* const> words, const std::stop_token& stop) {
  try {
    const std::vector<Command> commands = all_commands();
    const Invocation invocation = parse_command_line(commands, words);
    if (invocation.command != nullptr) return invocation.command->run(invocation.arguments, stop);
    print_result(invocation.answer);
  } catch (const Interrupted&) {
    // The signal sets the exit status.
  } catch (const std::exception& failure) {
    return report_failure(failure);
  }
  return ExitStatus::done;
}

}  // namespace
}  // namespace isomarch

int main(int count, char** words) {
  using namespace isomarch;
  occupy_standard_descriptors();
  keep_freed_memory();
  std::set_terminate(end_on_uncaught_failure);
  const SignalWatcher signals;
  const ExitStatus status = run({words + 1, words + count}, signals.stop_token());
  return signals.exit_status().value_or(static_cast<int>(status));
}
