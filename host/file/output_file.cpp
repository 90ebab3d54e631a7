#include "host/file/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>

#include "host/config/messages.hpp"

namespace bucklemap::detail {
namespace fs = std::filesystem;
namespace {

std::string reason(int error) { return std::generic_category().message(error); }

/// False if another process has it, or has moved it since we opened it.
bool take_lock(int descriptor, const fs::path& path) {
  struct flock whole_file{};
  whole_file.l_type = F_WRLCK;
  // Some network file systems have no locks; there the sweep goes ahead without.
  if (fcntl(descriptor, F_OFD_SETLK, &whole_file) != 0 && (errno == EAGAIN || errno == EACCES)) {
    return false;
  }
  struct stat opened{};
  struct stat named{};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

LockedFile::LockedFile(const fs::path& path, int flags, fs::path shown)
    : descriptor_(open(path.c_str(), flags | O_RDWR | O_CLOEXEC, 0666)), shown_(std::move(shown)) {
  if (descriptor_ < 0) {
    refuse(shown_.string(), "cannot write here ({}). Choose a folder that exists and is writable.",
           reason(errno));
  }
  if (!take_lock(descriptor_, path)) {
    close(descriptor_);
    refuse(shown_.string(),
           "another process is writing it. Wait for that, or choose another name.");
  }
}

LockedFile& LockedFile::operator=(LockedFile&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(shown_, other.shown_);
  return *this;
}

LockedFile::~LockedFile() {
  if (is_open()) close(descriptor_);
}

void LockedFile::fail(int error) const {
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw std::runtime_error(fmt::format("{}: writing failed ({}). {}, then run the command again.",
                                       shown_.string(), reason(error),
                                       full ? "Free some space" : "Check the disk"));
}

void LockedFile::write_at(std::uint64_t offset, std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t written =
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) fail(written < 0 ? errno : ENOSPC);
    offset += static_cast<std::uint64_t>(written);
    bytes = bytes.subspan(static_cast<std::size_t>(written));
  }
}

void LockedFile::reserve(std::uint64_t bytes) const {
  if (fallocate(descriptor_, 0, 0, static_cast<off_t>(bytes)) != 0 && errno != EOPNOTSUPP &&
      errno != ENOSYS && errno != EINTR) {
    fail(errno);
  }
}

void LockedFile::flush(std::uint64_t offset, std::uint64_t bytes, Wait wait) const {
  const unsigned flags =
      SYNC_FILE_RANGE_WRITE |
      (wait == Wait::yes ? SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WAIT_AFTER : 0);
  // An error is reported once, so it cannot be left for `sync` to find.
  if (bytes > 0 &&
      sync_file_range(descriptor_, static_cast<off_t>(offset), static_cast<off_t>(bytes), flags) !=
          0 &&
      (errno == EIO || errno == ENOSPC || errno == EDQUOT)) {
    fail(errno);
  }
}

void LockedFile::sync() const {
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail(errno);
}

StagedFile::StagedFile(const fs::path& target, bool replace) { begin(target, replace); }

StagedFile::StagedFile(const fs::path& target, LockedFile held) : replaced_(std::move(held)) {
  begin(target, true);
}

void StagedFile::begin(const fs::path& target, bool replace) {
  std::error_code ignored;
  target_ = fs::is_symlink(target, ignored) ? fs::weakly_canonical(target, ignored) : target;
  const auto check_target = [&] {
    const fs::file_status status = fs::status(target_, ignored);
    if (!target_.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
      refuse(target.string(), "this is a folder or a device. Give the name of a file.");
    }
    if (!fs::exists(status) || replaced_.is_open()) return;
    if (!replace) {
      refuse(target.string(), "the file exists. Choose another name, or replace it with --force.");
    }
    replaced_ = LockedFile(target_, 0, target);
  };
  check_target();
  // A fixed name: its lock keeps a second writer out, and the next run reuses what a kill left.
  staging_ = target_.parent_path() / ("." + target_.filename().string() + ".bucklemap-new");
  file_ = LockedFile(staging_, O_CREAT | O_NOFOLLOW, target);
  try {
    check_target();  // another process may have published meanwhile
    fs::resize_file(staging_, 0);
  } catch (...) {
    fs::remove(staging_, ignored);
    throw;
  }
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  if (file_.is_open()) fs::remove(staging_, ignored);
}

void StagedFile::start_over() {
  fs::remove(staging_);
  file_ = LockedFile(staging_, O_CREAT | O_EXCL, target_);
}

LockedFile StagedFile::publish() {
  fs::rename(staging_, target_);
  return std::move(file_);
}

}  // namespace bucklemap::detail
