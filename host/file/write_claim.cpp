#include "host/file/write_claim.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

/// False if another has it, or has removed the file since we opened it.
bool take_lock(int descriptor, const std::filesystem::path& path) {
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

/// A writer that cannot write to the folder locks the result itself.
bool has_write_lock(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return false;
  struct flock in_the_way{};
  in_the_way.l_type = F_RDLCK;
  const bool locked =
      fcntl(descriptor, F_OFD_GETLK, &in_the_way) == 0 && in_the_way.l_type != F_UNLCK;
  close(descriptor);
  return locked;
}

[[noreturn]] void refuse_claimed(const std::filesystem::path& name) {
  refuse(name.string(), "another process is writing it. Wait for that, or choose another name.");
}

}  // namespace

WriteClaim::WriteClaim(const std::filesystem::path& name) {
  std::error_code ignored;
  target_ = is_symlink(name, ignored) ? weakly_canonical(name, ignored) : name;
  if (has_write_lock(target_)) refuse_claimed(name);
  locked_ = beside("lock");
  descriptor_ = open(locked_.c_str(), O_CREAT | O_NOFOLLOW | O_RDWR | O_CLOEXEC, 0666);
  const int error = errno;
  if (descriptor_ < 0 && error == EACCES) {
    locked_ = target_;
    descriptor_ = open(locked_.c_str(), O_RDWR | O_CLOEXEC);
  }
  if (descriptor_ < 0) refuse_unwritable(name, error);
  if (take_lock(descriptor_, locked_)) return;
  close(descriptor_);
  refuse_claimed(name);
}

WriteClaim::~WriteClaim() {
  if (locked_ != target_) unlink(locked_.c_str());
  close(descriptor_);
}

std::filesystem::path WriteClaim::beside(std::string_view purpose) const {
  return target_.parent_path() /
         fmt::format(".{}.bucklemap-{}", target_.filename().string(), purpose);
}

void refuse_unwritable(const std::filesystem::path& name, int error) {
  refuse(name.string(), "cannot write here ({}). Choose a folder that exists and is writable.",
         std::generic_category().message(error));
}

}  // namespace bucklemap::detail
