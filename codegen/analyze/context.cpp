#include "codegen/analyze/context.hpp"

#include <fmt/format.h>

namespace cw {

Context::Context(const yaml::Node& document, SharedLists& shared_lists, Diagnostics& sink)
    : diagnostics(sink),
      root(document, document.location, "the model",
           {"format",     "name",       "extends",   "title",    "specification", "bitrate",
            "buses",      "parameters", "enums",     "messages", "roles",         "let",
            "properties", "simulation", "scenarios", "hardware", "notes",         "uses",
            "audit",      "engine",     "hazards",   "tables",   "wires"},
           sink),
      parameters(sink),
      lists(shared_lists) {}

void Context::stop_if_more_errors_than(std::size_t errors) const {
  if (diagnostics.errors() > errors) {
    throw Diagnostics::TooMany{};
  }
}

void Context::for_each(const yaml::Node* mapping,
                       const std::function<void(const yaml::Entry&)>& read) {
  diagnostics.attempt([&] {
    for (const yaml::Entry& entry : yaml::entries_of(mapping)) {
      if (!diagnostics.attempt([&] { read(entry); })) {
        broken.insert(entry.key);
      }
    }
  });
}

void Context::for_each(const yaml::Node* mapping, std::size_t most, const std::string& plural,
                       const std::function<void(const yaml::Entry&)>& read) {
  if (mapping != nullptr && mapping->entries.size() > most) {
    diagnostics.error(mapping->entries[most].location,
                      fmt::format("there are more than {} {}", most, plural), "split them up");
    throw Diagnostics::TooMany{};
  }
  for_each(mapping, read);
}

void Context::unknown(const Location& location, const std::string& noun, const std::string& name,
                      const std::vector<std::string>& candidates) const {
  if (broken.count(name.substr(0, name.find('.'))) != 0 ||
      broken.count(name.substr(name.find('.') + 1)) != 0) {
    throw AlreadyReported{};
  }
  throw ModelError(location, fmt::format("unknown {} '{}'", noun, name),
                   suggest(name, candidates, "declare it first"));
}

void name_item(Item& item, const yaml::Entry& entry, const yaml::Mapping& mapping) {
  item.name = entry.key;
  item.location = entry.location;
  item.trace = mapping.trace();
  item.known_as = mapping.text("known_as");
}

const yaml::Node& traced_value(const yaml::Entry& entry, const std::string& noun,
                               Diagnostics& diagnostics) {
  return entry.value->is_mapping()
             ? yaml::Mapping{entry, noun, {"value"}, diagnostics}.require("value", "5 s")
             : *entry.value;
}

Setting read_let(const yaml::Entry& entry, Diagnostics& diagnostics) {
  return {entry.key, one_line(yaml::text_of(traced_value(entry, "let", diagnostics))),
          yaml::trace_of(*entry.value)};
}

}  // namespace cw
