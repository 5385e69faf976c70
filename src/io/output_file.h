// Atomic file output: a file appears whole or not at all. Every failure is an OutputError that names the file and the
// cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace isomarch {

// Writes to a temporary file, the "draft", and puts that in place on commit(). Until then an existing file of that name
// is untouched, and the destructor leaves nothing behind. Missing folders are created. A symbolic link is followed, and
// a device or a pipe is written to; neither is replaced.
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
  // A path at which another program can write the contents before commit(). Its extension does not tell the format.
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
