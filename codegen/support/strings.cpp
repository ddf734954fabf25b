#include "codegen/support/strings.hpp"

#include <algorithm>

namespace cw {
namespace {

constexpr std::size_t kMostChoicesShown = 24;

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::size_t count_characters(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_continuation_byte));
}

std::string to_lower(std::string_view text) {
  std::string lower{text};
  for (char& c : lower) {
    c = is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    text.append(i > 0 ? separator : "").append(parts[i]);
  }
  return text;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string printable(std::string_view text) {
  std::string result{text};
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return result;
}

std::string one_line(std::string_view text) {
  std::vector<std::string> words = split(printable(text), ' ');
  words.erase(std::remove(words.begin(), words.end(), ""), words.end());
  return join(words, " ");
}

std::vector<std::string> wrap(std::string_view text, std::size_t width) {
  std::vector<std::string> lines;
  for (const std::string& word : split(one_line(text), ' ')) {
    if (!lines.empty() && count_characters(lines.back()) + 1 + count_characters(word) <= width) {
      lines.back() += " " + word;
    } else if (!word.empty()) {
      lines.push_back(word);
    }
  }
  return lines;
}

std::string shell_word(std::string_view text) {
  const bool is_plain = std::all_of(text.begin(), text.end(), [](char c) {
    return is_word_character(c) || c == '/' || c == '.' || c == '-';
  });
  return is_plain ? std::string{text} : "'" + replace_all(text, "'", "'\\''") + "'";
}

std::string counted(std::int64_t count, std::string_view noun) {
  std::string text = std::to_string(count).append(" ").append(noun);
  if (count == 1) {
    return text;
  }
  return text.back() == 'y' ? text.substr(0, text.size() - 1) + "ies" : text + "s";
}

std::string snake_case(std::string_view name) {
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool word_starts =
        i > 0 && is_upper(name[i]) &&
        (is_lower(name[i - 1]) || (i + 1 < name.size() && is_lower(name[i + 1])));
    spaced.append(word_starts ? " " : "").push_back(name[i] == '_' ? ' ' : name[i]);
  }
  return replace_all(to_lower(one_line(spaced)), " ", "_");
}

std::string camel_case(std::string_view name) {
  return join_each(split(snake_case(name), '_'), "", [](std::string word) {
    if (!word.empty() && is_lower(word.front())) {
      word.front() = static_cast<char>(word.front() - 'a' + 'A');
    }
    return word;
  });
}

std::optional<std::string> closest(std::string_view word,
                                   const std::vector<std::string>& candidates) {
  const std::string lower = to_lower(word);
  std::optional<std::string> best;
  std::size_t best_distance = word.size() / 3 + 1;
  for (const std::string& candidate : candidates) {
    const std::size_t gap =
        std::max(candidate.size(), word.size()) - std::min(candidate.size(), word.size());
    if (gap < best_distance) {
      if (const std::size_t distance = edit_distance(lower, to_lower(candidate));
          distance < best_distance) {
        best = candidate;
        best_distance = distance;
      }
    }
  }
  return best;
}

std::string suggest(std::string_view word, const std::vector<std::string>& candidates,
                    std::string_view otherwise) {
  if (const auto best = closest(word, candidates)) {
    return "did you mean '" + *best + "'?";
  }
  if (candidates.empty()) {
    return std::string{otherwise};
  }
  std::vector<std::string> shown = candidates;
  if (shown.size() > kMostChoicesShown) {
    shown.resize(kMostChoicesShown);
    shown.emplace_back("...");
  }
  return "choose from " + join(shown, ", ");
}

}  // namespace cw
