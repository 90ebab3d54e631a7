// Preloaded into the program, this fills the disk once DISK_BYTES have been written.

#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdlib>

#pragma GCC visibility push(default)

extern "C" ssize_t pwrite(int file, const void* bytes, size_t count, off_t offset) {
  static std::atomic<long> room = std::strtol(std::getenv("DISK_BYTES"), nullptr, 10);
  const long allowed = std::min(room.fetch_sub(static_cast<long>(count)), static_cast<long>(count));
  if (allowed > 0) return syscall(SYS_pwrite64, file, bytes, allowed, offset);
  errno = ENOSPC;
  return -1;
}

extern "C" ssize_t pwrite64(int file, const void* bytes, size_t count, off64_t offset) {
  return pwrite(file, bytes, count, offset);
}
