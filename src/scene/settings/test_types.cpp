#include "scene/settings/test_types.h"

namespace isomarch::table {
namespace {

Parameters test_parameters() {
  Parameters parameters;
  for (const Measure& measure : kMeasures) {
    parameters.push_back({measure.name, fixed(non_negative()), kOptional, measure.limit_help});
  }
  parameters.push_back({"time", fixed(number()), "0", "The moment that is rendered, in seconds."});
  return parameters;
}

TestSettings build_test(const Value& node) {
  TestSettings test{.seconds = node.get<double>("time")};
  for (const Measure& measure : kMeasures) {
    if (node[measure.name].present()) test.tolerance.push_back({measure, node.get<double>(measure.name)});
  }
  return test;
}

}  // namespace

const Table<TestSettings>& test_settings() {
  static const Table<TestSettings> kTable(
      {.noun = "test", .help = "For `isomarch test`. Giving any limit replaces all the default ones."},
      test_parameters(), build_test);
  return kTable;
}

}  // namespace isomarch::table
