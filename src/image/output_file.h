// Files that appear whole or not at all. Every failure is an OutputError that names the file and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace isomarch {

// Collects a file's contents out of sight, and puts them in place on commit(). Until then an earlier file of that
// name is untouched, and destruction leaves nothing behind. Missing folders are made. A symbolic link is followed,
// and a device or a pipe is written to; neither is replaced.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path target);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  // Continues from where the last call of this function ended.
  void write(const void* data, size_t size);
  void write(std::string_view text) { write(text.data(), text.size()); }
  void write_at(uint64_t offset, const void* data, size_t size);
  void commit();

  const std::filesystem::path& target() const { return target_; }
  // A name under which another program can write the contents before commit(). It has no telling extension.
  const std::filesystem::path& draft_path() const { return draft_path_; }
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void open_draft(const std::filesystem::path& folder);
  void copy_to_device();
  void move_into_place();

  std::filesystem::path target_;       // as the user gave it
  std::filesystem::path destination_;  // with links followed; empty for a device or a pipe
  std::filesystem::path draft_path_;
  bool draft_has_name_ = false;
  int draft_ = -1;
  uint64_t size_ = 0;
};

void write_file(const std::filesystem::path& target, std::string_view contents);

// Throws what writing the file would, as far as can be told beforehand. Makes the missing folders, but no file.
void check_writable(const std::filesystem::path& target);

}  // namespace isomarch
