// Writes a ZIP archive whose members are compressed on all threads, and are never whole in memory. Libraries for ZIP
// do neither.
#pragma once

#include <string>
#include <string_view>

#include "mesh/formats/writers.h"

namespace isomarch::meshing {

class ZipWriter {
 public:
  explicit ZipWriter(OutputFile& file) : file_(file) {}

  void begin_member(std::string_view name);
  void write(std::string_view text);
  void write(size_t count, const Encoder& encode, const Report& report);
  void end_member();

  // Writes the central directory.
  void finish();

 private:
  void write_piece(std::string_view piece);
  void put(std::string_view bytes);
  std::string shared_header() const;

  OutputFile& file_;
  uint64_t size_ = 0;
  std::string directory_;
  uint16_t members_ = 0;

  // Of the member that is being written.
  std::string name_;
  uint64_t start_ = 0, plain_size_ = 0, packed_size_ = 0;
  uint32_t checksum_ = 0;
};

}  // namespace isomarch::meshing
