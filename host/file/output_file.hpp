#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <utility>

namespace bucklemap::detail {

/// An open file that no other Bucklemap process can write while this one lives.
class LockedFile {
 public:
  LockedFile() = default;
  /// Messages call it `shown`.
  LockedFile(const std::filesystem::path& path, int flags, std::filesystem::path shown);
  LockedFile(LockedFile&& other) noexcept { *this = std::move(other); }
  LockedFile& operator=(LockedFile&& other) noexcept;
  ~LockedFile();

  bool is_open() const { return descriptor_ >= 0; }

  /// Safe from several threads at once.
  void write_at(std::uint64_t offset, std::span<const std::byte> bytes) const;
  /// Claims the disk space of the whole file, where the file system can.
  void reserve(std::uint64_t bytes) const;
  /// Starts writing to the disk, without waiting.
  void start_sync(std::uint64_t offset, std::uint64_t bytes) const;
  void sync() const;

 private:
  [[noreturn]] void fail(int error) const;

  int descriptor_ = -1;
  std::filesystem::path shown_;
};

/// A new file, written under a hidden name beside its target and then moved into place, so that
/// the target is never half made and an older file survives a failure.
class StagedFile {
 public:
  /// Refuses a target that cannot be written, or that exists unless `replace` is set.
  StagedFile(const std::filesystem::path& target, bool replace);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  const std::filesystem::path& path() const { return staging_; }
  const LockedFile& file() const { return file_; }

  /// Moves it into place, and hands over its lock.
  LockedFile publish();

 private:
  std::filesystem::path target_;
  std::filesystem::path staging_;
  LockedFile replaced_;
  LockedFile file_;
};

}  // namespace bucklemap::detail
