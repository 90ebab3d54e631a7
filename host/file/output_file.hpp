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
  enum class Wait : std::uint8_t { no, yes };
  /// Sends a range on its way to the disk. Only `sync` makes sure of it.
  void flush(std::uint64_t offset, std::uint64_t bytes, Wait wait) const;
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
  /// To replace a target whose lock the caller holds.
  StagedFile(const std::filesystem::path& target, LockedFile held);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  const std::filesystem::path& path() const { return staging_; }
  const LockedFile& file() const { return file_; }

  /// Makes a fresh, empty file. Whoever has the old one open can still read it.
  void start_over();

  /// Moves it into place, and hands over its lock.
  LockedFile publish();

 private:
  void begin(const std::filesystem::path& target, bool replace);

  std::filesystem::path target_;
  std::filesystem::path staging_;
  LockedFile replaced_;
  LockedFile file_;
};

}  // namespace bucklemap::detail
