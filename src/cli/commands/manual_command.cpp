// `isomarch manual`: the manual page, in roff, made from the commands' descriptions.
#include <fmt/core.h>

#include "cli/terminal/console.h"
#include "cli/terminal/parser.h"
#include "cli/terminal/version.h"

namespace isomarch {
namespace {

// Text that roff prints as it stands, so that an example can be copied into a shell.
std::string roff(std::string_view text) {
  std::string result = "\\&";
  for (const char character : text) {
    switch (character) {
      case '\\': result += "\\e"; break;
      case '-': result += "\\-"; break;
      case '\'': result += "\\(aq"; break;
      case '`': result += "\\(ga"; break;
      case '\n': result += ' '; break;
      default: result += character;
    }
  }
  return result;
}

std::string entry(std::string_view name, std::string_view value, std::string_view help) {
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(name), roff(value), roff(help));
}

std::string section(const Command& command) {
  const Operands& operands = command.operands;
  std::string text = fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
  if (!operands.name.empty()) text += entry(operands.name, operands.count == 1 ? "" : "...", operands.help);
  for (const Option& option : command.options) text += entry(option_names(option), option.value, option.help);
  text += ".PP\n.EX\n";
  for (const std::string& example : command.examples) text += roff("isomarch " + example) + "\n";
  return text + ".EE\n";
}

ExitStatus run_manual(const Arguments& /*arguments*/, const std::stop_token& /*stop*/) {
  std::string sections;
  for (const Command& command : all_commands()) sections += section(command);
  print_result(fmt::format(R"(.TH ISOMARCH 1 "" "isomarch {}" "User Commands"
.nh
.ad l
.SH NAME
isomarch \- {}
.SH SYNOPSIS
.B isomarch
.I COMMAND
.RI [ OPTION ...]
.RI [ ARGUMENT ...]
.SH DESCRIPTION
A scene is a YAML or JSON file of shapes, materials, textures and lights.
.B isomarch new
writes one to start from.
Results go to standard output; progress and messages go to standard error.
A file appears whole or not at all.
.SH OPTIONS
{}{}.SH COMMANDS
{}.SH EXIT STATUS
{}
.SH FILES
Under the prefix of the installation, which is /usr for the package:
.TP
.I share/isomarch/scenes
Example scenes.
.TP
.I share/isomarch/isomarch.schema.json
The scene format as JSON Schema, for editors.
.TP
.I share/doc/isomarch
The full manual.
.SH SEE ALSO
.BR ffmpeg (1),
.BR sbatch (1)
)",
                           program_version(), roff(kDescription),
                           entry("-h,--help", "", "Print the help of the program, or of a command"),
                           entry("--version", "", "Print the version"), sections, roff(kExitStatuses)));
  return ExitStatus::done;
}

}  // namespace

Command manual_command() {
  return {
      .name = "manual",
      .summary = "Print the manual page",
      .examples = {"manual | man -l -"},
      .run = run_manual,
  };
}

}  // namespace isomarch
