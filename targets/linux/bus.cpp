#include "targets/linux/bus.hpp"

#include <ctime>

namespace cw::live {

std::int64_t steady_time() {
  timespec now{};
  clock_gettime(CLOCK_BOOTTIME, &now);
  return std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
}

}  // namespace cw::live
