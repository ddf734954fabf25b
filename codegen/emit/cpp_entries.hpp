// C++ that converts and checks a value which is written to an entry of a dictionary.
#pragma once

#include "codegen/model/canopen.hpp"

namespace cw {

/// Converts the raw bits in `value` to the entry's code.
std::string code_in_value(const DictionaryEntry& entry);

/// Checks the entry's limits, and yields a `co::Abort`. Empty if every value is valid.
std::string limits_check(const DictionaryEntry& entry);

}  // namespace cw
