// An error that has no place in a model: a missing file, a bad argument, a tool that is absent.
#pragma once

#include <stdexcept>
#include <string>

namespace cw {

class Failure : public std::runtime_error {
 public:
  explicit Failure(const std::string& message, const std::string& fix = "")
      : std::runtime_error(fix.empty() ? message : message + "\nnote: " + fix) {}
};

}  // namespace cw
