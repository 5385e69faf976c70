// The operands and options that the user gave to a command, with conversions to numbers that ignore the locale.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace isomarch {

// Options go by their long names, such as "--size". A value that cannot be converted is refused with InputError.
struct Arguments {
  struct Given {
    std::string form;                 // what the help calls the value
    std::vector<std::string> values;  // one for each time that the option was given
  };

  std::string command;
  std::vector<std::string> operands;
  std::map<std::string, Given, std::less<>> options;

  bool has(std::string_view option) const { return options.contains(option); }
  std::vector<std::string> all(std::string_view option) const;

  // These take the last value of an option that was given more than once.
  std::optional<std::string> text(std::string_view option) const;
  bool says(std::string_view option, std::string_view word) const;  // in any letter case
  std::optional<int> integer(std::string_view option, int least, int most) const;
  std::optional<double> number(std::string_view option) const;
  // These read exactly `count` values, separated by any of the `separators`. The result is empty if the option is
  // absent.
  std::vector<int> integers(std::string_view option, size_t count, std::string_view separators = ",") const;
  std::vector<double> numbers(std::string_view option, size_t count) const;

  // Throws InputError: "OPTION VALUE: CAUSE".
  [[noreturn]] void refuse(std::string_view option, std::string_view cause) const;
  // Throws InputError when both are given.
  void exclude(std::string_view option, std::string_view other) const;
  // Throws InputError when the first is given without the second.
  void require(std::string_view option, std::string_view other) const;
};

// The parts between the separators, without their outer spaces.
std::vector<std::string_view> split_list(std::string_view text, std::string_view separators);

}  // namespace isomarch
