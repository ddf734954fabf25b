// What the codecs share with the code that calls them.
#pragma once

#include <string>

#include "codegen/emit/views.hpp"

namespace cw {

/// C++ that tests whether the struct named `message` carries the signal. Empty if it always does.
std::string selection_test(const Message& message, std::size_t signal);

/// `{name, type, initial, comment}` of a struct's member.
Json members_view(const std::vector<Port>& ports);

/// The `cw::Rolling` type of a counter.
std::string rolling_type(const RollingCounter& counter);

}  // namespace cw
