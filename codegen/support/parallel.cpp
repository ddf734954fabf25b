#include "codegen/support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

namespace cw {
namespace {

/// A compiler or a solver takes up to a gigabyte.
constexpr unsigned kMostWorkers = 4;

}  // namespace

void run_all(const Jobs& jobs) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t job = next++; job < jobs.size(); job = next++) {
      jobs[job]();
    }
  };
  std::vector<std::future<void>> workers(
      std::clamp(std::thread::hardware_concurrency(), 1U, kMostWorkers));
  for (auto& worker : workers) {
    worker = std::async(std::launch::async, work);
  }
  for (auto& worker : workers) {
    worker.get();
  }
}

}  // namespace cw
