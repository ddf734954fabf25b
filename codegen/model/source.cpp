#include "codegen/model/source.hpp"

#include <algorithm>

#include "codegen/support/strings.hpp"

namespace cw {

SourceFile::SourceFile(std::string path, std::string text, bool is_legacy)
    : path_(std::move(path)), text_(std::move(text)), is_legacy_(is_legacy), line_starts_{0} {
  for (std::size_t i = 0; i + 1 < text_.size(); ++i) {
    if (text_[i] == '\n') {
      line_starts_.push_back(i + 1);
    }
  }
}

std::size_t SourceFile::line_at(std::size_t offset) const {
  return static_cast<std::size_t>(
      std::upper_bound(line_starts_.begin(), line_starts_.end(), offset) - line_starts_.begin());
}

std::string_view SourceFile::line_text(std::size_t line) const {
  const std::string_view rest = std::string_view{text_}.substr(line_start(line));
  return rest.substr(0, rest.find('\n'));
}

std::size_t Location::column() const {
  return count_characters(file->line_text(line()).substr(0, offset - file->line_start(line()))) + 1;
}

std::string Location::str() const {
  return file->path() + ":" + std::to_string(line()) + ":" + std::to_string(column());
}

std::string Location::brief() const {
  return file->path().substr(file->path().rfind('/') + 1) + ":" + std::to_string(line());
}

}  // namespace cw
