#include "codegen/emit/cpp_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "codegen/model/item.hpp"
#include "codegen/support/strings.hpp"

namespace cw::cpp {
namespace {

constexpr std::size_t kCommentWidth = 92;

constexpr std::string_view kKeywords =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
    "char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr "
    "constinit continue decltype default delete do double dynamic_cast else enum explicit export "
    "extern false float for friend goto if import inline int long module mutable namespace new "
    "noexcept not not_eq nullptr operator or or_eq private protected public register "
    "reinterpret_cast requires return short signed sizeof static static_assert static_cast struct "
    "switch template this thread_local throw true try typedef typeid typename typeof union "
    "unsigned using virtual void volatile wchar_t while xor xor_eq";

/// Object-like macros that the compilers, glibc and newlib define.
constexpr std::string_view kMacros =
    "errno i386 linux unix math_errhandling stdin stdout stderr sched_priority sa_handler "
    "sa_sigaction si_addr si_addr_lsb si_arch si_band si_call_addr si_fd si_int si_lower "
    "si_overrun si_pid si_pkey si_ptr si_status si_stime si_syscall si_timerid si_uid si_upper "
    "si_utime si_value sigev_notify_attributes sigev_notify_function st_atime st_ctime st_mtime "
    "fd_set fds_bits physadr quad signgam strtodf";

constexpr std::string_view kNamespaces = "std cw boost buses messages enums verify";

bool is_taken(const std::string& name) {
  static const std::set<std::string> kTaken = [] {
    const auto words = split(fmt::format("{} {} {}", kKeywords, kMacros, kNamespaces), ' ');
    return std::set<std::string>{words.begin(), words.end()};
  }();
  return kTaken.count(name) != 0;
}

/// Removes Unicode direction marks. Compilers warn that they can make code look different from what
/// it does.
std::string without_direction_marks(std::string text) {
  for (const char* prefix : {"\xE2\x80", "\xE2\x81"}) {
    const auto [first, last] = prefix[1] == '\x80' ? std::pair{0xAA, 0xAE} : std::pair{0xA6, 0xA9};
    for (int code = first; code <= last; ++code) {
      text = replace_all(text, std::string{prefix} + static_cast<char>(code), "");
    }
  }
  return text;
}

}  // namespace

std::string identifier(std::string_view name) {
  const std::string snake = snake_case(flat_name(std::string{name}));
  return is_taken(snake) ? snake + "_" : snake;
}

std::string type_name(std::string_view name) {
  const std::string camel = camel_case(name);
  const bool may_be_macro = std::none_of(camel.begin(), camel.end(), is_lower) ||
                            starts_with(camel, "PRI") || starts_with(camel, "SCN");
  return may_be_macro ? camel + "_" : camel;
}

std::string comment(std::string_view text) {
  std::string safe;
  for (const char c : one_line(without_direction_marks(std::string{text}))) {
    const std::string pair{safe.empty() ? ' ' : safe.back(), c};
    safe += pair == "*/" || pair == "/*" || pair == "??" ? std::string{' ', c} : std::string{c};
  }
  return !safe.empty() && safe.back() == '\\' ? safe + " ." : safe;
}

std::vector<std::string> comment_lines(std::string_view text) {
  std::vector<std::string> lines = wrap(text, kCommentWidth);
  std::transform(lines.begin(), lines.end(), lines.begin(), comment);
  return lines;
}

std::vector<std::string> comment_lines(const Trace& trace, const std::string& intro) {
  return comment_lines(fmt::format("{} {} {} {}", intro, trace.doc,
                                   trace.refs.empty() ? "" : "[" + join(trace.refs, ", ") + "]",
                                   trace.assumed.empty() ? "" : "Assumed: " + trace.assumed));
}

std::string integer_type(const Interval& range) {
  const Interval storage = storage_for(range);
  return fmt::format("std::{}int{}_t", storage.low < 0 ? "" : "u",
                     (storage.high - storage.low).bits());
}

std::string word_type(Word word) {
  constexpr std::array kNames = {"std::int32_t", "std::uint32_t", "std::int64_t", "std::uint64_t"};
  return kNames.at(static_cast<std::size_t>(word));
}

std::string literal(const Rational& value, Word word) {
  constexpr std::array kSuffixes = {"", "U", "LL", "ULL"};
  const char* suffix = kSuffixes.at(static_cast<std::size_t>(word));
  // The lowest value has no literal, since its magnitude does not fit.
  const bool is_lowest = value == -Rational::power_of_two(word == Word::i32 ? 31 : 63);
  return is_lowest ? fmt::format("({}{} - 1)", (value + 1).str(), suffix) : value.str() + suffix;
}

std::string literal(const Rational& value) {
  return literal(value, word_for({value, value}).value());
}

}  // namespace cw::cpp
