// Shares jobs out among the processors.
#pragma once

#include <functional>
#include <vector>

namespace cw {

using Jobs = std::vector<std::function<void()>>;

/// They are begun in order. What one of them throws is thrown on once the others have ended.
void run_all(const Jobs& jobs);

}  // namespace cw
