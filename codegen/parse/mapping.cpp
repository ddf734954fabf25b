#include "codegen/parse/mapping.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codegen/support/strings.hpp"

namespace cw::yaml {
namespace {

std::string shape_name(const Node& node) {
  if (node.is_nothing()) {
    return "nothing";
  }
  if (node.is_scalar()) {
    return "a single value";
  }
  return node.is_list() ? "a list" : "a mapping";
}

const Node* value_under(const Node& node, std::string_view key) {
  const Entry* entry = node.find(key);
  return entry == nullptr || entry->value->is_nothing() ? nullptr : entry->value.get();
}

bool has_word(const std::vector<std::string>& words, const std::string& word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string fix_for_unknown(const Entry& entry, const std::vector<std::string>& keys) {
  if (has_word({"fd", "can_fd", "canfd", "brs", "data_bitrate"}, to_lower(entry.key))) {
    return "CAN FD is not supported; a message with a 'j1939' key can be longer than 8 bytes";
  }
  if (entry.key == "<<") {
    return "YAML merge keys are not supported: use an alias for a whole value, or 'extends'";
  }
  if (is_digit(entry.key.front())) {
    return "a comma ends a value inside { }: write decimals with a point, as in 0.1";
  }
  if (entry.key.find(':') != std::string::npos) {
    return "put a space after the colon";
  }
  if (entry.key.find("\xC2\xA0") != std::string::npos) {
    return "the line holds a no-break space: retype its spaces";
  }
  if (entry.value->is_nothing() && entry.key.find(' ') != std::string::npos) {
    return "a comma ends a value inside { }: put the text in double quotes";
  }
  return suggest(entry.key, keys);
}

}  // namespace

const std::string& text_of(const Node& node) {
  // `NULL` is a name where a name is expected.
  if (!node.is_scalar() && (node.shape != Node::Shape::null || node.text == "~")) {
    throw ModelError(node.location, "expected a single value, found " + shape_name(node),
                     node.is_nothing() ? "write a value after the colon"
                                       : "if this is text, put it in double quotes");
  }
  return node.text;
}

bool flag_of(const Node& node) {
  const std::string word = to_lower(text_of(node));
  if (word != "true" && word != "false") {
    throw ModelError(node.location, fmt::format("'{}' is not a truth value", node.text),
                     "write true or false");
  }
  return word == "true";
}

std::size_t choice_of(const Node& node, const std::vector<std::string>& words,
                      const std::string& what) {
  const auto found = std::find(words.begin(), words.end(), to_lower(text_of(node)));
  if (found == words.end()) {
    throw ModelError(node.location, fmt::format("unknown {} '{}'", what, node.text),
                     suggest(node.text, words, "declare it first"));
  }
  return static_cast<std::size_t>(found - words.begin());
}

const std::vector<Entry>& entries_of(const Node* node) {
  static const std::vector<Entry> kNone;
  if (node == nullptr || node->is_nothing()) {
    return kNone;
  }
  if (!node->is_mapping()) {
    throw ModelError(node->location, "expected a mapping, found " + shape_name(*node),
                     "write 'key: value' on indented lines, or {key: value}");
  }
  return node->entries;
}

std::vector<std::string> keys_of(const Node& node) {
  std::vector<std::string> keys;
  keys.reserve(node.entries.size());
  for (const Entry& entry : node.entries) {
    keys.push_back(entry.key);
  }
  return keys;
}

std::vector<const Node*> items_of(const Node* node) {
  if (node == nullptr || node->is_nothing()) {
    return {};
  }
  if (!node->is_list()) {
    return {node};
  }
  std::vector<const Node*> items;
  items.reserve(node->items.size());
  for (const NodePtr& item : node->items) {
    items.push_back(item.get());
  }
  return items;
}

Mapping::Mapping(const Node& node, Location location, std::string what,
                 std::vector<std::string> keys, Diagnostics& diagnostics)
    : node_(&node), location_(std::move(location)), what_(std::move(what)) {
  keys.insert(keys.end(), {"doc", "ref", "assumed"});
  for (const Entry& entry : entries_of(&node)) {
    if (!has_word(keys, entry.key)) {
      diagnostics.error(entry.location, fmt::format("unknown key '{}' in {}", entry.key, what_),
                        fix_for_unknown(entry, keys));
      meant_.push_back(closest(entry.key, keys).value_or(""));
    }
  }
}

Mapping::Mapping(const Entry& entry, const std::string& noun, std::vector<std::string> keys,
                 Diagnostics& diagnostics)
    : Mapping(*entry.value, entry.location, fmt::format("{} '{}'", noun, entry.key),
              std::move(keys), diagnostics) {}

const Node* Mapping::find(const std::string& key) const { return value_under(*node_, key); }

void Mapping::missing(const std::vector<std::string>& keys, const std::string& fix) const {
  if (std::any_of(keys.begin(), keys.end(), [&](const auto& k) { return has_word(meant_, k); })) {
    throw AlreadyReported{};
  }
  throw ModelError(location_, fmt::format("{} has no '{}'", what_, join(keys, "' or '")), fix);
}

const Node& Mapping::require(const std::string& key, const std::string& example) const {
  const Node* value = find(key);
  if (value == nullptr) {
    missing({key}, fmt::format("add it, as in '{}: {}'", key, example));
  }
  return *value;
}

std::string Mapping::one_of(const std::vector<std::string>& keys) const {
  const auto found = std::find_if(keys.begin(), keys.end(),
                                  [&](const std::string& key) { return find(key) != nullptr; });
  if (found == keys.end()) {
    missing(keys, "add one of them");
  }
  refuse({found + 1, keys.end()}, "'" + *found + "'");
  return *found;
}

void Mapping::refuse(const std::vector<std::string>& keys, const std::string& reason) const {
  for (const std::string& key : keys) {
    if (find(key) != nullptr) {
      throw ModelError(node_->find(key)->location,
                       fmt::format("'{}' does not go with {}", key, reason),
                       fmt::format("remove it; a variant does that with '{}: null'", key));
    }
  }
}

std::string Mapping::text(const std::string& key) const {
  const Node* value = find(key);
  return value == nullptr ? "" : text_of(*value);
}

Trace Mapping::trace() const { return trace_of(*node_); }

Trace trace_of(const Node& node) {
  const auto text = [&](std::string_view key) {
    const Node* value = value_under(node, key);
    return value == nullptr ? "" : text_of(*value);
  };
  Trace trace{text("doc"), {}, text("assumed")};
  for (const Node* ref : items_of(value_under(node, "ref"))) {
    trace.refs.push_back(one_line(text_of(*ref)));
  }
  return trace;
}

}  // namespace cw::yaml
