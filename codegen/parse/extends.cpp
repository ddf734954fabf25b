#include "codegen/parse/extends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "codegen/model/limits.hpp"
#include "codegen/model/model.hpp"
#include "codegen/parse/mapping.hpp"
#include "codegen/parse/read_yaml.hpp"
#include "codegen/support/encoding.hpp"
#include "codegen/support/failure.hpp"
#include "codegen/support/files.hpp"
#include "codegen/support/strings.hpp"

namespace cw::yaml {
namespace {

constexpr Expected kModelFile{"the file holds no model", "a model is a mapping of keys",
                              "start with 'format: 1' and 'name:', or run 'chargewright new NAME'"};

/// `rated_current: 32 A` over `rated_current: {value: 23 A, ref: ...}` keeps the reference.
NodePtr as_value_entry(const NodePtr& scalar) {
  return std::make_shared<const Node>(
      Node{Node::Shape::mapping, scalar->location, {}, {}, {{"value", scalar->location, scalar}}});
}

NodePtr merge(const NodePtr& base, const NodePtr& variant, Diagnostics& diagnostics) {
  if (variant->shape == Node::Shape::empty) {
    return base;
  }
  if (variant->is_scalar() && base->find("value") != nullptr) {
    return merge(base, as_value_entry(variant), diagnostics);
  }
  if (!base->is_mapping() || !variant->is_mapping()) {
    return variant;
  }
  Node merged = *base;
  std::map<std::string, std::size_t> places;
  for (const Entry& entry : base->entries) {
    places.emplace(entry.key, places.size());
  }
  for (const Entry& entry : variant->entries) {
    const auto place = places.find(entry.key);
    const bool removes = entry.value->shape == Node::Shape::null;
    if (place != places.end()) {
      NodePtr& value = merged.entries[place->second].value;
      value = removes ? nullptr : merge(value, entry.value, diagnostics);
    } else if (removes) {
      diagnostics.error(entry.location, fmt::format("the base has no '{}' to remove", entry.key),
                        suggest(entry.key, keys_of(*base)));
    } else {
      merged.entries.push_back({entry.key, entry.location, entry.value, true});
    }
  }
  merged.entries.erase(std::remove_if(merged.entries.begin(), merged.entries.end(),
                                      [](const Entry& entry) { return !entry.value; }),
                       merged.entries.end());
  return std::make_shared<const Node>(std::move(merged));
}

const Entry& required_in_each_file(const Node& root, const std::string& key,
                                   const std::string& example) {
  if (const Entry* entry = root.find(key)) {
    return *entry;
  }
  if (const auto slip = closest(key, keys_of(root))) {
    throw ModelError(root.find(*slip)->location, fmt::format("unknown key '{}'", *slip),
                     suggest(*slip, {key}));
  }
  throw ModelError(root.location, fmt::format("the file has no '{}'", key),
                   fmt::format("add '{}: {}' at the top", key, example));
}

void check_header(const Node& root) {
  const Node& format = *required_in_each_file(root, "format", "1").value;
  if (format.text != std::to_string(kModelFormat)) {
    throw ModelError(format.location, fmt::format("format '{}' is not known", format.text),
                     fmt::format("this Chargewright reads format {}; a later format needs a later "
                                 "release",
                                 kModelFormat));
  }
  required_in_each_file(root, "name", "my_model");
}

}  // namespace

fs::path find_named_model(const Node& reference, const Installation& installation) {
  const fs::path from = reference.location.file->path();
  const std::string& name = text_of(reference);
  std::error_code missing;
  for (const std::string& spelling : {name, replace_all(name, "\\", "/")}) {
    if (fs::path path = from.parent_path() / spelling; fs::is_regular_file(path, missing)) {
      return path;
    }
  }
  if (const auto shipped = installation.models().find(name)) {
    return *shipped;
  }
  throw ModelError(reference.location,
                   fmt::format("'{}' is neither a file beside this one nor a shipped model", name),
                   suggest(name, installation.models().names()));
}

Document read_with_bases(const fs::path& path, const Node* changes,
                         const Installation& installation, Diagnostics& diagnostics) {
  std::vector<fs::path> paths{path};
  std::vector<NodePtr> roots{read_yaml(path, diagnostics, kModelFile)};
  check_header(*roots.back());
  while (const Entry* extends = roots.back()->find("extends")) {
    const Location& location = extends->value->location;
    if (extends->value->is_list()) {
      throw ModelError(location, "a model extends only one base",
                       "let one variant extend the other, or join models under 'uses'");
    }
    const fs::path base = find_named_model(*extends->value, installation);
    const bool cycle = std::any_of(paths.begin(), paths.end(), [&](const fs::path& earlier) {
      std::error_code unknown;
      return fs::equivalent(earlier, base, unknown);
    });
    paths.push_back(base);
    if (cycle) {
      const auto name = [](const fs::path& file) { return file.filename().string(); };
      throw ModelError(location,
                       "'extends' goes round in a cycle: " + join_each(paths, " -> ", name),
                       "one of these files must stand alone");
    }
    if (paths.size() > limits::kExtendsDepth + 1) {
      throw ModelError(location,
                       fmt::format("'extends' is more than {} files deep", limits::kExtendsDepth),
                       "fold some of the variants together");
    }
    try {
      roots.push_back(read_yaml(base, diagnostics, kModelFile));
    } catch (const Failure& failure) {
      throw ModelError(location, failure.what(), "check the file's permissions");
    }
    check_header(*roots.back());
  }
  Document document{roots.back()};
  for (const fs::path& file : paths) {
    document.files.push_back(decode_text(file.filename().string()));
  }
  for (std::size_t base = roots.size() - 1; base > 0; --base) {
    document.bases.emplace_back(document.files[base], document.root);
    document.root = merge(document.root, roots[base - 1], diagnostics);
  }
  if (changes != nullptr) {
    (void)entries_of(changes);
    document.root = merge(document.root, std::make_shared<const Node>(*changes), diagnostics);
  }
  return document;
}

}  // namespace cw::yaml
