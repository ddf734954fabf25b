#include "codegen/parse/node.hpp"

#include <algorithm>

namespace cw::yaml {

const Entry* Node::find(std::string_view key) const {
  const auto found = std::find_if(entries.begin(), entries.end(),
                                  [&](const Entry& entry) { return entry.key == key; });
  return found == entries.end() ? nullptr : &*found;
}

std::vector<std::size_t> Node::offsets() const {
  constexpr std::size_t kWidestGap = 200;
  const std::string_view source = location.file->text();
  std::vector<std::size_t> result;
  std::size_t at = std::min(location.offset, source.size());
  if (at < source.size() && (source[at] == '>' || source[at] == '|')) {
    at = std::min(source.find('\n', at), source.size());
  }
  for (const char character : text) {
    const bool is_space = character == ' ' || character == '\n';
    const std::size_t gap = is_space ? 0 : source.substr(at, kWidestGap).find(character);
    const bool found = gap != std::string_view::npos && at < source.size();
    result.push_back(found ? at + gap : at);
    at += found && !is_space ? gap + 1 : 0;
  }
  result.push_back(at);
  return result;
}

}  // namespace cw::yaml
