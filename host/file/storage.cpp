#include "host/file/storage.hpp"

namespace bucklemap::detail {

Storage storage_of(Output::Type type) {
  if (type == Output::Type::real) return Storage::float64;
  return type == Output::Type::whole ? Storage::int32 : Storage::uint8;
}

void store(std::span<const double> values, Storage storage, void* target) {
  with_type(storage, target, [values]<class Stored>(Stored* __restrict stored) {
    // Runs of a fixed length are ones that the compiler will vectorise.
    constexpr std::size_t run = 16;
    std::size_t first = 0;
    for (; first + run <= values.size(); first += run) {
      for (std::size_t i = 0; i < run; ++i)
        stored[first + i] = stored_as<Stored>(values[first + i]);
    }
    for (; first < values.size(); ++first) stored[first] = stored_as<Stored>(values[first]);
  });
}

}  // namespace bucklemap::detail
