// What the codecs share with the code that calls them.
#pragma once

#include <string>

#include "codegen/emit/views.hpp"

namespace cw {

/// The C++ test of whether the struct named `message` has the signal. Empty if it always has.
std::string selection_test(const Message& message, std::size_t signal);

/// `{name, type, initial, comment}` of a struct's member.
Json member_view(const Port& port);

}  // namespace cw
