#pragma once

#include <filesystem>

namespace bucklemap::detail {

/// While it lives, no other Bucklemap can write the file of this name.
///
/// The lock is on a hidden file beside that one. On NFS, the lock that HDF5 takes for a reader
/// would collide with any lock on the result itself.
class WriteClaim {
 public:
  /// Refuses a name that is claimed already, or whose folder cannot be written.
  explicit WriteClaim(const std::filesystem::path& name);
  WriteClaim(const WriteClaim&) = delete;
  WriteClaim& operator=(const WriteClaim&) = delete;
  ~WriteClaim();

  /// The file itself, if the name is a link.
  const std::filesystem::path& target() const { return target_; }
  /// A hidden name beside it, for one purpose.
  std::filesystem::path beside(std::string_view purpose) const;

 private:
  std::filesystem::path target_;
  std::filesystem::path locked_;
  int descriptor_ = -1;
};

[[noreturn]] void refuse_unwritable(const std::filesystem::path& name, int error);

}  // namespace bucklemap::detail
