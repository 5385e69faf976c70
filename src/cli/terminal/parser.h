// Parses the command line into a command and its arguments.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/terminal/command.h"

namespace isomarch {

inline constexpr std::string_view kDescription = "Renders signed distance fields on the CPU";
inline constexpr std::string_view kExitStatuses =
    "0 done; 1 pictures differ; 2 bad usage, bad scene or unreadable input;\n"
    "3 the output could not be written or a cluster job failed; 128 + the signal when interrupted.";

struct Invocation {
  const Command* command = nullptr;  // null after --help or --version
  Arguments arguments;
  std::string answer;  // the text to print for --help or --version
};

// `words` leaves out the program's own name. Throws InputError on bad usage.
Invocation parse_command_line(std::span<const Command> commands, std::span<char* const> words);

// All of an option's names, parted by commas.
std::string option_names(const Option& option);

}  // namespace isomarch
