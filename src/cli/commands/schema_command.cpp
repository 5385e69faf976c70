// `isomarch schema`: the scene format, for an editor or for a person.
#include "cli/terminal/console.h"
#include "scene/reference/reference.h"

namespace isomarch {
namespace {

ExitStatus run_schema(const Arguments& arguments, const std::stop_token& /*stop*/) {
  const std::optional<std::string> topic = arguments.text("--reference");
  print_result(topic ? scene_reference(*topic) : scene_json_schema());
  return ExitStatus::done;
}

}  // namespace

Command schema_command() {
  return {
      .name = "schema",
      .summary = "Print the scene format as JSON Schema",
      .options = {{"--reference", "TOPIC",
                   "Print the keys of a topic as Markdown instead: a type such as torus, a family such as camera or "
                   "texture, or all"}},
      .examples = {"schema > isomarch.schema.json", "schema --reference torus"},
      .run = run_schema,
  };
}

}  // namespace isomarch
