#include "mesh/formats/writers.h"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

namespace isomarch::meshing {

void encode_in_order(size_t count, const Encoder& encode, const std::function<void(std::string_view)>& take,
                     const Report& report) {
  constexpr size_t kChunk = 8192;
  std::vector<std::string> buffers(2 * static_cast<size_t>(tbb::this_task_arena::max_concurrency()));
  const auto buffer_at = [&](size_t first) -> std::string& { return buffers[first / kChunk % buffers.size()]; };
  size_t next = 0;
  const auto start = [&](tbb::flow_control& flow) {
    if (next >= count) flow.stop();
    return (next += kChunk) - kChunk;
  };
  const auto work = [&](size_t first) {
    buffer_at(first).clear();
    encode(first, std::min(first + kChunk, count), buffer_at(first));
    return first;
  };
  const auto finish = [&](size_t first) {
    take(buffer_at(first));
    report(static_cast<double>(first) / static_cast<double>(count));
  };
  tbb::parallel_pipeline(buffers.size(), tbb::make_filter<void, size_t>(tbb::filter_mode::serial_in_order, start) &
                                             tbb::make_filter<size_t, size_t>(tbb::filter_mode::parallel, work) &
                                             tbb::make_filter<size_t, void>(tbb::filter_mode::serial_in_order, finish));
}

}  // namespace isomarch::meshing
