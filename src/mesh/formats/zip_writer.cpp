#include "mesh/formats/zip_writer.h"

#include <zlib.h>

#include <cstring>
#include <limits>
#include <new>

namespace isomarch::meshing {
namespace {

constexpr uint16_t kZipVersion = 20, kDeflated = 8;
constexpr uint16_t kFirstOf1980 = 0x21;  // a fixed date keeps the file the same from run to run

struct PieceHeader {
  uint32_t checksum, plain_size;
};

// Replaces the bytes by a PieceHeader and their deflated form. That ends on a byte and has no final block, so another
// piece can follow it.
void deflate_to_piece(std::string& bytes) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  std::string piece;
  append_binary(piece, PieceHeader{static_cast<uint32_t>(crc32(0, stream.next_in, stream.avail_in)), stream.avail_in});
  stream.avail_out = deflateBound(&stream, bytes.size()) + 16;  // with room for the flush
  piece.resize(sizeof(PieceHeader) + stream.avail_out);
  stream.next_out = reinterpret_cast<Bytef*>(piece.data() + sizeof(PieceHeader));
  deflate(&stream, Z_SYNC_FLUSH);
  bytes.assign(piece, 0, sizeof(PieceHeader) + stream.total_out);
  deflateEnd(&stream);
}

}  // namespace

void ZipWriter::begin_member(std::string_view name) {
  name_ = name;
  start_ = size_;
  plain_size_ = packed_size_ = checksum_ = 0;
  put("PK\3\4" + shared_header() + name_);
}

void ZipWriter::write(std::string_view text) {
  std::string piece(text);
  deflate_to_piece(piece);
  write_piece(piece);
}

void ZipWriter::write(size_t count, const Encoder& encode, const Report& report) {
  const auto encode_piece = [&](size_t first, size_t end, std::string& bytes) {
    encode(first, end, bytes);
    deflate_to_piece(bytes);
  };
  encode_in_order(
      count, encode_piece, [&](std::string_view piece) { write_piece(piece); }, report);
}

void ZipWriter::end_member() {
  constexpr std::string_view kEmptyFinalBlock("\3\0", 2);
  put(kEmptyFinalBlock);
  packed_size_ += kEmptyFinalBlock.size();
  const std::string header = shared_header();
  file_.write_at(start_ + 4, header.data(), header.size());

  directory_ += "PK\1\2";
  append_binary(directory_, kZipVersion);
  directory_ += header;
  // It has no comment, no disk's number and no attributes.
  append_binary(directory_, std::array<uint16_t, 5>{}, static_cast<uint32_t>(start_));
  directory_ += name_;
  members_++;
}

void ZipWriter::finish() {
  std::string end = "PK\5\6";
  append_binary(end, uint32_t{0}, members_, members_, static_cast<uint32_t>(directory_.size()),
                static_cast<uint32_t>(size_), uint16_t{0});
  put(directory_ + end);
}

void ZipWriter::write_piece(std::string_view piece) {
  PieceHeader header{};
  std::memcpy(&header, piece.data(), sizeof header);
  piece.remove_prefix(sizeof header);
  checksum_ = crc32_combine(checksum_, header.checksum, header.plain_size);
  plain_size_ += header.plain_size;
  packed_size_ += piece.size();
  if (plain_size_ >= std::numeric_limits<uint32_t>::max()) file_.fail("its contents would pass the limit of 4 GiB");
  put(piece);
}

void ZipWriter::put(std::string_view bytes) {
  file_.write(bytes);
  size_ += bytes.size();
}

// The fields that a member's own header has in common with its entry in the directory.
std::string ZipWriter::shared_header() const {
  constexpr uint16_t kNoFlags = 0, kMidnight = 0, kNoExtraField = 0;
  std::string header;
  append_binary(header, kZipVersion, kNoFlags, kDeflated, kMidnight, kFirstOf1980, checksum_,
                static_cast<uint32_t>(packed_size_), static_cast<uint32_t>(plain_size_),
                static_cast<uint16_t>(name_.size()), kNoExtraField);
  return header;
}

}  // namespace isomarch::meshing
