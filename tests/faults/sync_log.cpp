// Preloaded into a program, this prints the inode of each file that it syncs, and whether the file
// that WATCHED names exists by then.

#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#pragma GCC visibility push(default)

extern "C" int fsync(int file) {
  struct stat facts{};
  fstat(file, &facts);
  std::printf("%lu %d\n", facts.st_ino, access(std::getenv("WATCHED"), F_OK) == 0 ? 1 : 0);
  return 0;
}

extern "C" int fdatasync(int file) { return fsync(file); }
