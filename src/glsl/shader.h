// The way in: a user's GLSL as it is, checked once, and then compiled for each moment.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "glsl/backend/program.h"
#include "glsl/lower/interface.h"

namespace isomarch::glsl {

struct SyntaxTree;

// Immutable, cheap to copy, and safe to use on many threads. All its errors are InputErrors that name a file and line.
class Shader {
 public:
  // Adds each file that it includes, or tries to, to `files`.
  Shader(const SourceText& text, const Entry& entry, std::vector<std::filesystem::path>& files);

  const std::string& function() const { return function_; }
  int point_size() const;
  // The count of numbers that the function returns.
  int result_size() const;
  // The names of all the file's uniforms and samplers, whether the function uses them or not, and the host's.
  const std::vector<std::string>& uniform_names() const { return uniform_names_; }
  const std::vector<std::string>& sampler_names() const { return sampler_names_; }

  // Whether the function reads the time, the picture's size or another input of the host's.
  bool reads_host_inputs() const;

  // The program's results are `count` (at most 4) of the function's numbers from `first` on, as floats.
  Program compile(const Inputs& inputs, int first, int count) const;

 private:
  std::shared_ptr<const SyntaxTree> tree_;
  std::string function_;
  std::vector<std::string> uniform_names_, sampler_names_;
};

}  // namespace isomarch::glsl
