#include "cli/terminal/parser.h"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/terminal/version.h"
#include "io/error.h"
#include "io/text_file.h"

namespace isomarch {
namespace {

// Wraps help text so that it fits beside the options' names in 110 columns.
std::string wrapped(std::string text) {
  constexpr size_t kColumns = 80;
  for (size_t start = 0; text.size() - start > kColumns;) {
    const size_t space = text.rfind(' ', start + kColumns);
    if (space == std::string::npos || space < start) break;
    text[space] = '\n';
    start = space + 1;
  }
  return text;
}

std::string example_lines(std::span<const std::string> examples) {
  std::string text;
  for (const std::string& example : examples) text += fmt::format("\n  isomarch {}", example);
  return text;
}

std::string program_footer(std::span<const Command> commands) {
  std::string examples;
  for (const Command& command : commands) examples += example_lines(std::span(command.examples).first(1));
  return fmt::format("Examples:{}\n\n`isomarch COMMAND --help` lists a command's options.\n\nExit status:\n{}",
                     examples, kExitStatuses);
}

void declare(CLI::App& program, const Command& command) {
  CLI::App& parser = *program.add_subcommand(command.name, command.summary);
  parser.group("Commands")->footer("Examples:" + example_lines(command.examples));
  // Unrecognised arguments are let through, so that we can report them with a better message than CLI11's.
  parser.allow_extras();
  if (const Operands& operands = command.operands; !operands.name.empty()) {
    CLI::Option& option = *parser.add_option(operands.name)->description(operands.help)->option_text(" ");
    if (operands.count == Operands::kMany) {
      option.expected(1, -1)->allow_extra_args();
    } else {
      option.expected(operands.count);
    }
    option.required();
  }
  for (const Option& option : command.options) {
    if (option.value.empty()) {
      parser.add_flag(option_names(option))->description(wrapped(option.help))->disable_flag_override();
    } else {
      parser.add_option(option_names(option))->description(wrapped(option.help))->option_text(option.value)->take_all();
    }
  }
}

Arguments collect(const CLI::App& parser, const Command& command) {
  Arguments arguments{.command = command.name};
  if (!command.operands.name.empty()) arguments.operands = parser.get_option(command.operands.name)->results();
  // Every operand is a path. As in a scene, it may be written with backslashes, provided that the file exists.
  for (std::string& operand : arguments.operands) {
    const std::filesystem::path meant = path_named_in("", operand);
    if (std::error_code absent; operand != "-" && std::filesystem::exists(meant, absent)) operand = meant;
  }
  for (const Option& option : command.options) {
    const CLI::Option& given = *parser.get_option(option.name);
    if (given.count() > 0) arguments.options[option.name] = {option.value, given.results()};
  }
  return arguments;
}

void refuse_leftovers(const CLI::App& program, std::span<const Command> commands) {
  for (const std::string& word : program.remaining(true)) {
    if (word == "--") continue;
    if (word.size() > 1 && word.starts_with('-')) throw CLI::ValidationError(fmt::format("unknown option '{}'", word));
    if (!program.get_subcommands().empty()) throw CLI::ValidationError(fmt::format("unexpected argument '{}'", word));
    std::string names;
    for (const Command& command : commands) names += (names.empty() ? "" : ", ") + command.name;
    throw CLI::ValidationError(fmt::format("unknown command '{}'; the commands are {}", word, names));
  }
}

// Two of CLI11's messages are obscure: "--size: 1 required  missing", and "quiet was given a disallowed flag override".
std::string cause_of(const CLI::Error& error) {
  std::string text = error.what();
  const std::string option = text.substr(0, text.find_first_of(": "));
  if (text.ends_with(": 1 required  missing")) return option + " needs a value";
  if (text.ends_with("flag override")) return fmt::format("--{} takes no value", option);
  return text;
}

}  // namespace

std::string option_names(const Option& option) { return option.name == "--output" ? "-o,--output" : option.name; }

Invocation parse_command_line(std::span<const Command> commands, std::span<char* const> words) {
  CLI::App program{std::string(kDescription), "isomarch"};
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.get_formatter()->label("Positionals", "Arguments");
  program.set_help_flag("-h,--help", "Print this help");
  program.set_version_flag("--version", fmt::format("isomarch {}", program_version()), "Print the version");
  program.require_subcommand(0, 1)->allow_extras()->footer(program_footer(commands));
  for (const Command& command : commands) declare(program, command);

  try {
    program.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    refuse_leftovers(program, commands);
  } catch (const CLI::CallForHelp&) {
    return {.answer = program.help()};
  } catch (const CLI::CallForVersion&) {
    return {.answer = program.version() + "\n"};
  } catch (const CLI::Error& error) {
    const auto chosen = program.get_subcommands();
    throw InputError(
        fmt::format("{}; see `isomarch {}--help`", cause_of(error), chosen.empty() ? "" : chosen[0]->get_name() + " "));
  }
  for (const Command& command : commands) {
    const CLI::App& parser = *program.get_subcommand(command.name);
    if (parser.parsed()) return {.command = &command, .arguments = collect(parser, command)};
  }
  throw InputError("a command is needed\n\n" + program.help());
}

}  // namespace isomarch
