#include <dlfcn.h>
#include <hdf5.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <future>
#include <thread>

#include <bucklemap/bucklemap.hpp>

#include "host/file/output_file.hpp"
#include "tests/support/check.hpp"

namespace {

std::atomic<int> threads_in_hdf5 = 0;
std::atomic<int> hdf5_calls = 0;
std::atomic<int> hdf5_overlaps = 0;
thread_local int hdf5_depth = 0;

/// Calls HDF5's own function, slowly enough for another thread to come in beside it.
template <class Result, class... Arguments>
Result watched(const char* name, Arguments... arguments) {
  ++hdf5_calls;
  if (hdf5_depth++ == 0 && ++threads_in_hdf5 > 1) ++hdf5_overlaps;
  std::this_thread::sleep_for(std::chrono::microseconds(20));
  const Result result =
      reinterpret_cast<Result (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
  if (--hdf5_depth == 0) --threads_in_hdf5;
  return result;
}

/// The file that must be in place by the time that its folder is synced.
std::filesystem::path awaited;
bool synced_with_it = false;

}  // namespace

// These stand in front of the libraries' functions, in this program alone.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
herr_t H5open() { return watched<herr_t>("H5open"); }
int H5Idec_ref(hid_t id) { return watched<int>("H5Idec_ref", id); }
hid_t H5Dget_space(hid_t id) { return watched<hid_t>("H5Dget_space", id); }
hid_t H5Dopen2(hid_t file, const char* name, hid_t options) {
  return watched<hid_t>("H5Dopen2", file, name, options);
}

int fsync(int descriptor) {
  struct stat synced{};
  struct stat folder{};
  if (fstat(descriptor, &synced) == 0 && stat(awaited.parent_path().c_str(), &folder) == 0) {
    synced_with_it = synced.st_ino == folder.st_ino && exists(awaited);
  }
  return static_cast<int>(syscall(SYS_fsync, descriptor));
}
}
// NOLINTEND(readability-identifier-naming)

namespace bucklemap::detail {
namespace {

std::filesystem::path scratch_file(int number) {
  return std::filesystem::temp_directory_path() /
         ("bucklemap_file_" + std::to_string(getpid()) + "_" + std::to_string(number));
}

}  // namespace

TEST_CASE("threads that sweep and read at once never meet inside HDF5") {
  const auto sweep_and_read = [](int number) {
    const Config config{
        "section = { eta = [0.2, 0.4], gamma = 50 }\nmember.alpha = 2\noutput.compress = true"};
    sweep(config, scratch_file(number), {.compute = {.backend = "cpu"}, .force = true});
    const std::uint64_t done = inspect(scratch_file(number)).done;
    std::filesystem::remove(scratch_file(number));
    return done;
  };
  std::array<std::future<std::uint64_t>, 4> threads;
  for (int i = 0; i < 4; ++i) threads.at(i) = std::async(std::launch::async, sweep_and_read, i);
  for (auto& thread : threads) CHECK(thread.get() == 2);
  CHECK(hdf5_calls > 100);
  CHECK(hdf5_overlaps == 0);
}

TEST_CASE("a file's folder is synced once the file has its name") {
  awaited = scratch_file(0);
  StagedFile(awaited, true).publish();
  CHECK(synced_with_it);
  std::filesystem::remove(std::exchange(awaited, {}));
}

}  // namespace bucklemap::detail
