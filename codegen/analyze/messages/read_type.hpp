// Reads the types of signals and ports, and lists of labels.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "codegen/analyze/context.hpp"
#include "codegen/model/limits.hpp"

namespace cw {

/// `{a: 1, b: 2}`, or `[a, b]` for codes that count from 0.
std::vector<Label> read_labels(const yaml::Node& node, Context& context);

/// Adds a list of labels to the model under `name`, or under a similar name if that is taken.
std::shared_ptr<Enumeration> add_enumeration(const std::string& name, const yaml::Node& values,
                                             Trace trace, Context& context);

std::shared_ptr<Enumeration> add_enumeration(Enumeration enumeration, Context& context);

/// Also fills in the layout's width and sign. `owner` names a list of labels that is written in
/// place, and `scale` is the signal's scale, or the first of its choices.
Type read_signal_type(const yaml::Mapping& signal, const yaml::Node* scale,
                      const std::string& owner, Layout& layout, Context& context);

/// The number of elements that `count` asks for, or 0.
std::size_t read_count(const yaml::Mapping& mapping, const Type& type, Context& context);

/// The type of each part of text that is too long for one code. Empty for any other type.
std::vector<Type> parts_of_text(const Type& type);

/// Appends a signal or a port, or all the elements of one.
template <class Items>
void add_items(Items& items, const Items& elements, Names& names) {
  names.declare_elements(elements);
  if (items.size() + elements.size() > limits::kExpandedItems) {
    throw ModelError(
        elements.front().location,
        "with their arrays spelled out, these are over " + std::to_string(limits::kExpandedItems),
        "use fewer");
  }
  items.insert(items.end(), elements.begin(), elements.end());
}

/// Gives one port, or its elements. `initial_key` is `initial`, `safe` or `default`.
std::vector<Port> read_port(const yaml::Entry& entry, const std::string& noun,
                            const std::string& initial_key, const std::string& owner,
                            Context& context);

/// Reads a step, which must not be zero and must fit in a `std::ratio`.
Value read_step(const yaml::Node& node, Context& context);

}  // namespace cw
