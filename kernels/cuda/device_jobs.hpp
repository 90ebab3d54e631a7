// What a device does whole, as `Worker` describes it. Each waits for its answer, and returns false
// if the queue has too little memory. Call them within `Queue::use`.
#pragma once

#include "kernels/cuda/pace.hpp"

namespace bucklemap::detail {

bool sweep_on_device(Queue& queue, Pace& pace, const WholeSweep& sweep, std::size_t rows);

bool reduce_on_device(Queue& queue, Pace& pace, const WholeSweep& sweep, const ReducingTask& task,
                      Summaries& summaries);

bool cross_on_device(Queue& queue, Pace& pace, const WholeSweep& sweep, const CrossingTask& task,
                     std::vector<Crossing>& crossings);

}  // namespace bucklemap::detail
