#include "codegen/board/read_board.hpp"

#include <fmt/format.h>

#include "codegen/analyze/names.hpp"
#include "codegen/board/check_ranges.hpp"
#include "codegen/board/read_bindings.hpp"
#include "codegen/board/read_controllers.hpp"
#include "codegen/board/read_extras.hpp"
#include "codegen/parse/read_yaml.hpp"
#include "codegen/support/encoding.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::vector<std::string> binding_keys() {
  return {"buses", "inputs", "outputs", "config", "unused"};
}

/// The names under which a board can have this role, the closest first.
std::vector<std::string> section_names(const Model& model, const Role& role) {
  std::vector<std::string> names{model.name + "." + role.name};
  for (const std::string& file : model.files) {
    names.push_back(std::filesystem::path{file}.stem().string() + "." + role.name);
  }
  // A role may come from a model that this one uses.
  names.push_back(std::filesystem::path{role.location.file->path()}.stem().string() + "." +
                  role.name);
  return names;
}

class BoardReader {
 public:
  BoardReader(const Model& model, std::size_t role, Diagnostics& diagnostics)
      : model_(model), role_(model.roles[role]), diagnostics_(diagnostics) {
    board_.role = role;
  }

  Board read(const yaml::Node& document) {
    std::vector<std::string> keys = binding_keys();
    keys.insert(keys.end(), {"format", "name", "title", "clock", "controllers", "constants", "uart",
                             "storage", "roles"});
    const yaml::Mapping root{document, document.location, "the board", keys, diagnostics_};
    const yaml::Node& format = root.require("format", "1");
    if (yaml::text_of(format) != std::to_string(kBoardFormat)) {
      throw ModelError(format.location, fmt::format("format '{}' is not known", format.text),
                       fmt::format("this Chargewright reads boards of format {}", kBoardFormat));
    }
    const yaml::Node& name = root.require("name", "my_board");
    check_name(yaml::text_of(name), name.location);
    board_.name = name.text;
    const bool has_clock = diagnostics_.attempt([&] {
      board_.clock = read_clock(root.require("clock", "{source: crystal, frequency: 8 MHz}"), pins_,
                                diagnostics_);
    });
    const yaml::Mapping section = section_of(root);
    diagnostics_.attempt([&] {
      const yaml::Node& controllers = root.require("controllers", "{bxcan: {rx: PA11, tx: PA12}}");
      board_.controllers =
          read_controllers(controllers, section.find("buses"), model_, role_, pins_, diagnostics_);
    });
    if (has_clock) {
      check_clock_tolerance(board_, root.find("clock")->location, diagnostics_);
    }
    read_extras(root);
    read_ports(section);
    return board_;
  }

 private:
  void read_extras(const yaml::Mapping& root) {
    for (const yaml::Entry& entry : yaml::entries_of(root.find("constants"))) {
      diagnostics_.attempt(
          [&] { board_.constants.push_back(read_constant_pin(entry, pins_, diagnostics_)); });
    }
    if (const yaml::Node* uart = root.find("uart")) {
      diagnostics_.attempt([&] { board_.uart = read_uart(*uart, pins_, diagnostics_); });
    }
    if (const yaml::Node* storage = root.find("storage")) {
      diagnostics_.attempt(
          [&] { board_.log_storage = read_storage(*storage, role_, diagnostics_); });
    } else if (std::any_of(role_.logs.begin(), role_.logs.end(),
                           [](const Log& log) { return log.sort == Log::Sort::stored; })) {
      diagnostics_.warning(
          root.location(),
          fmt::format("'{}' stores values, and this board loses them with its power", role_.name),
          "add 'storage: {save_every: 10 min}'");
    }
  }

  yaml::Mapping section_of(const yaml::Mapping& root) {
    const yaml::Node* roles = root.find("roles");
    if (roles == nullptr) {
      return root;
    }
    root.refuse(binding_keys(), "'roles'");
    const std::vector<std::string> names = section_names(model_, role_);
    for (const std::string& name : names) {
      if (const yaml::Entry* entry =
              yaml::entries_of(roles).empty() ? nullptr : roles->find(name)) {
        return {*entry, "role", binding_keys(), diagnostics_};
      }
    }
    throw ModelError(roles->location, fmt::format("the board does not bind '{}'", names.front()),
                     "add it under 'roles'; it has " + join(yaml::keys_of(*roles), ", "));
  }

  [[noreturn]] void unknown(const std::string& noun, const std::string& name, const Location& place,
                            const std::vector<std::string>& known) const {
    throw ModelError(place, fmt::format("role '{}' has no {} '{}'", role_.name, noun, name),
                     suggest(name, known));
  }

  template <class Read>
  std::vector<Binding> read_all(const yaml::Node* mapping, const std::string& noun,
                                const std::vector<Port>& ports, const Read& read_one) {
    std::vector<Binding> bindings;
    for (const yaml::Entry& entry : yaml::entries_of(mapping)) {
      diagnostics_.attempt([&] {
        const std::optional<std::size_t> port = index_of(ports, entry.key);
        if (!port) {
          unknown(noun, entry.key, entry.location, names_of(ports));
        }
        mentioned_.insert(entry.key);
        bindings.push_back(read_one(entry, ports[*port]));
        bindings.back().port = *port;
      });
    }
    return bindings;
  }

  void read_unused(const yaml::Node& name) {
    std::vector<std::string> known = names_of(role_.inputs);
    for (const Port& port : role_.outputs) {
      known.push_back(port.name);
    }
    if (indices_of(role_.inputs, yaml::text_of(name)).empty() &&
        indices_of(role_.outputs, name.text).empty()) {
      unknown("input or output", name.text, name.location, known);
    }
    if (!mentioned_.insert(name.text).second) {
      throw ModelError(name.location,
                       fmt::format("'{}' is bound already, or listed twice", name.text),
                       "take it out of 'unused'");
    }
  }

  void read_ports(const yaml::Mapping& section) {
    board_.inputs = read_all(section.find("inputs"), "input", role_.inputs,
                             [&](const yaml::Entry& entry, const Port& port) {
                               Binding binding =
                                   read_input(entry, port, board_.controllers, pins_, diagnostics_);
                               binding.port = position_of(port, role_.inputs);
                               check_input_range(role_, binding, entry.location, diagnostics_);
                               return binding;
                             });
    board_.outputs = read_all(section.find("outputs"), "output", role_.outputs,
                              [&](const yaml::Entry& entry, const Port& port) {
                                Binding binding = read_output(entry, port, pins_, diagnostics_);
                                check_output_range(port, binding, entry.location, diagnostics_);
                                return binding;
                              });
    board_.config = read_all(
        section.find("config"), "start-up value", role_.config,
        [](const yaml::Entry& entry, const Port& port) { return read_fixed(*entry.value, port); });
    for (const yaml::Node* name : yaml::items_of(section.find("unused"))) {
      diagnostics_.attempt([&] { read_unused(*name); });
    }
    for (const std::vector<Port>* ports : {&role_.inputs, &role_.outputs}) {
      const bool are_inputs = ports == &role_.inputs;
      const std::string noun = are_inputs ? "input" : "output";
      for (const Port& port : *ports) {
        // The outputs of a CANopen dictionary have their place on the bus.
        if (mentioned_.count(port.name) == 0 && mentioned_.count(array_name(port.name)) == 0 &&
            !port.is_optional && (are_inputs || port.origin == Port::Origin::declared)) {
          diagnostics_.error(
              section.location(),
              fmt::format("{} '{}' of role '{}' is not bound", noun, port.name, role_.name),
              fmt::format("add it under '{}s', or list it under 'unused'", noun),
              {{port.location, "it is declared here"}});
        }
      }
    }
  }

  const Model& model_;
  const Role& role_;
  Diagnostics& diagnostics_;
  PinAllocator pins_;
  std::set<std::string> mentioned_;
  Board board_;
};

}  // namespace

std::optional<Board> load_board(const std::filesystem::path& path, const Model& model,
                                std::size_t role, Diagnostics& diagnostics) {
  Board board;
  try {
    diagnostics.attempt([&] {
      board = BoardReader{model, role, diagnostics}.read(*yaml::read_yaml(path, diagnostics));
    });
  } catch (const Diagnostics::TooMany&) {
    return std::nullopt;
  }
  board.file = decode_text(path.filename().string());
  return diagnostics.errors() == 0 ? std::optional{board} : std::nullopt;
}

}  // namespace cw
