#include "io/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>
#include <vector>

#include "io/error.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;  // less the umask

std::string last_error() { return std::generic_category().message(errno); }

// The name is random, because the nodes of a cluster share folders and their process ids can collide.
fs::path hidden_name_in(const fs::path& folder) {
  std::random_device random;
  return folder / fmt::format(".isomarch-{:08x}{:08x}.tmp", random(), random());
}

// Unlike fs::canonical, this follows a link to a file that does not exist yet. The chain must have an end.
fs::path follow_links(fs::path path) {
  std::error_code not_a_link;
  for (fs::path next; next = fs::read_symlink(path, not_a_link), !not_a_link;) path = path.parent_path() / next;
  return path;
}

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

// False, with errno set, on failure.
bool write_all(int descriptor, const char* data, size_t size) {
  while (size > 0) {
    const ssize_t written = ::write(descriptor, data, size);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return false;
    data += written;
    size -= written;
  }
  return true;
}

// /dev/stdout and its like lead to a descriptor of this process, which may be open on an ordinary file.
bool names_a_descriptor(const fs::path& path) {
  const std::string name = path.lexically_normal().string();
  return name == "/dev/stdout" || name == "/dev/stderr" || name.starts_with("/dev/fd/") ||
         name.starts_with("/proc/self/fd/");
}

}  // namespace

OutputFile::OutputFile(fs::path target) : target_(std::move(target)) {
  struct stat status {};
  const bool exists = stat(target_.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) fail(last_error());
  if (target_.empty()) fail("the name is empty");
  if (!target_.has_filename() || (exists && S_ISDIR(status.st_mode))) fail("it is a folder");
  if (exists && access(target_.c_str(), W_OK) != 0) fail(last_error());

  std::error_code error;
  if (exists && (!S_ISREG(status.st_mode) || names_a_descriptor(target_))) {
    const fs::path folder = fs::temp_directory_path(error);
    open_draft(error ? "/tmp" : folder);
    return;
  }
  destination_ = follow_links(target_);
  const fs::path folder = folder_of(destination_);
  fs::create_directories(folder, error);
  if (error) fail(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  // Only now that the folder exists can the file system judge the name.
  if (access(destination_.c_str(), F_OK) != 0 && errno != ENOENT) fail(last_error());
  open_draft(folder);
  // Some file systems have no permissions to keep, so this may fail.
  if (exists) fchmod(draft_, status.st_mode & ACCESSPERMS);
}

OutputFile::~OutputFile() {
  if (draft_ >= 0) close(draft_);
  if (draft_has_name_) unlink(draft_path_.c_str());
}

// Prefers an unnamed file (O_TMPFILE), which vanishes even if the process is killed. Some file systems, such as NFS, do
// not support that, and get a hidden named file.
void OutputFile::open_draft(const fs::path& folder) {
  draft_ = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode);
  if (draft_ >= 0) {
    draft_path_ = fmt::format("/proc/{}/fd/{}", getpid(), draft_);
    if (access(draft_path_.c_str(), W_OK) == 0) return;
    close(draft_);
  }
  draft_path_ = hidden_name_in(folder);
  draft_ = open(draft_path_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kNewFileMode);
  if (draft_ < 0) fail(last_error());
  draft_has_name_ = true;
}

void OutputFile::write(const void* data, size_t size) {
  write_at(size_, data, size);
  size_ += size;
}

void OutputFile::write_at(uint64_t offset, const void* data, size_t size) {
  if (lseek(draft_, static_cast<off_t>(offset), SEEK_SET) < 0 ||
      !write_all(draft_, static_cast<const char*>(data), size)) {
    fail(last_error());
  }
}

void OutputFile::commit() {
  if (destination_.empty()) {
    copy_to_device();
  } else {
    move_into_place();
  }
}

void OutputFile::copy_to_device() {
  const int device = open(target_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (device < 0) fail(last_error());
  std::vector<char> buffer(1 << 16);
  off_t offset = 0;
  ssize_t count = 0;
  while ((count = pread(draft_, buffer.data(), buffer.size(), offset)) > 0 && write_all(device, buffer.data(), count)) {
    offset += count;
  }
  const std::string cause = last_error();
  close(device);
  if (count != 0) fail(cause);
}

void OutputFile::move_into_place() {
  if (!draft_has_name_) {
    // linkat() cannot replace an existing file, so link the draft under a hidden name and then rename it.
    const fs::path name = hidden_name_in(folder_of(destination_));
    if (linkat(AT_FDCWD, draft_path_.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) fail(last_error());
    draft_path_ = name;
    draft_has_name_ = true;
  }
  // A network file system may report a full disk only on closing.
  if (close(std::exchange(draft_, -1)) != 0) fail(last_error());
  if (rename(draft_path_.c_str(), destination_.c_str()) != 0) fail(last_error());
  draft_has_name_ = false;
}

void OutputFile::fail(std::string_view cause) const {
  throw OutputError(fmt::format("cannot write {}: {}", target_.string(), cause));
}

void write_file(const fs::path& target, std::string_view contents) {
  OutputFile file(target);
  file.write(contents);
  file.commit();
}

void check_writable(const fs::path& target) {
  OutputFile file(target);
  file.write("\n");  // finds a full disk
}

}  // namespace isomarch
