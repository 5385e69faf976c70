// `isomarch completion`: a bash script that completes commands and options, made from their descriptions.
#include <fmt/core.h>

#include "cli/terminal/console.h"

namespace isomarch {
namespace {

ExitStatus run_completion(const Arguments& /*arguments*/, const std::stop_token& /*stop*/) {
  std::string names;
  std::string cases;
  for (const Command& command : all_commands()) {
    names += command.name + " ";
    std::string options;
    for (const Option& option : command.options) options += option.name + " ";
    cases += fmt::format("    {}) words=\"{}--help\" ;;\n", command.name, options);
  }
  print_result(fmt::format(R"script(# Completion for isomarch. Where it offers nothing, bash completes a file's name.
_isomarch() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[1]}} in
{}  esac
  if ((COMP_CWORD == 1)); then
    words="{}--help --version"
  elif [[ ${{COMP_WORDS[COMP_CWORD - 1]}} == --isa ]]; then
    words=$("${{COMP_WORDS[0]}}" info 2>/dev/null | sed -n 's/^instruction sets://p')
  elif [[ $current != -* ]]; then
    words=
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _isomarch isomarch
)script",
                           cases, names));
  return ExitStatus::done;
}

}  // namespace

Command completion_command() {
  return {
      .name = "completion",
      .summary = "Print a script that makes bash complete commands and options",
      .examples = {"completion > ~/.local/share/bash-completion/completions/isomarch"},
      .run = run_completion,
  };
}

}  // namespace isomarch
