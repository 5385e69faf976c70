// The way in: a user's GLSL as it is, checked once, and then compiled for each moment.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "glsl/program.h"
#include "glsl/source.h"

namespace isomarch::glsl {

enum class Role {
  distance,  // of a vec3; the first number that it returns is the distance, and the second picks a material
  pattern,   // of a vec2 or vec3; it returns a number or a colour
};

struct Entry {
  Role role = Role::distance;
  std::string function;  // empty: one with a usual name, or the only one that fits
  // Runs first. Absent: init(), if the file asks for that; empty: init(), if there is one.
  std::optional<std::string> init;
};

// A sampler that is bound to something. Its place in the list is the number that a ChannelReader is given.
struct Channel {
  std::string name;
  int width = 256;
  int height = 256;
};

struct Inputs {
  double time = 0;
  double frames_per_second = 24;
  int width = 1280;
  int height = 720;
  UniformValues uniforms;  // one number stands for all the parts of a vector
  std::vector<Channel> channels;
};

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
