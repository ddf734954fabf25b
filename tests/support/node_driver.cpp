// Lets a test in another language hold one generated node, in virtual time.
//
//   node_driver MODEL ROLE [name=value...]    with start-up values and first inputs
//
// Each line of input is `frame 601#40`, `wait 100`, `set name=value`, `power` or `show`. Each line
// of output has what the node then sends, as `time:frame`, or for `show`, its ports as
// `name=value;`. `power` replaces the node with a new one, which gets only the old one's record.
#include <iostream>

#include "codegen/analyze/analyze.hpp"
#include "codegen/model/typed_value.hpp"
#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"
#include "tools/module/load_module.hpp"
#include "tools/sim/test_bench.hpp"

namespace cw {
namespace {

class Driver {
 public:
  Driver(const Role& role, module::Node& node)
      : role_(role),
        node_(node),
        inputs_(initial_codes(role.inputs)),
        config_(initial_codes(role.config)) {}

  void assign(const std::string& assignment) {
    const std::vector<std::string> parts = split(assignment, '=');
    const auto input = index_of(role_.inputs, parts.at(0));
    const std::size_t port = input ? *input : index_of(role_.config, parts[0]).value();
    const Type& type = (input ? role_.inputs : role_.config)[port].type;
    (input ? inputs_ : config_)[port] = typed_code(type, parts.at(1)).value().to_int64();
  }

  void serve() {
    node_.start(now_, inputs_.data(), config_.data());
    for (std::string verb, argument; std::cin >> verb && std::getline(std::cin, argument);) {
      obey(verb, one_line(argument));
      std::cout << std::endl;
    }
  }

 private:
  void obey(const std::string& verb, const std::string& argument) {
    if (verb == "show") {
      show(role_.outputs, &module::Node::outputs);
      show(role_.variables, &module::Node::variables);
      std::cout << "lss_bitrate=" << node_.lss_bitrate() << ';';
      return;
    }
    drain();
    if (verb == "frame") {
      node_.receive(now_, parse_frame(argument).value());
    } else if (verb == "set") {
      assign(argument);
      node_.set_inputs(now_, inputs_.data());
    } else if (verb == "power") {
      const module::Bytes saved = node_.save_logs();
      const std::vector<std::uint8_t> record(saved.data, saved.data + saved.size);
      node_.renew();
      node_.load_logs({record.data(), record.size()});
      node_.start(now_, inputs_.data(), config_.data());
    }
    drain();
    for (const Millis end = now_ + (verb == "wait" ? static_cast<Millis>(std::stoul(argument)) : 0);
         now_ != end; drain()) {
      now_ += std::min(end - now_, node_.next_deadline() - now_);
      node_.advance(now_);
    }
  }

  void drain() {
    std::uint32_t model_id = 0;
    for (Frame frame; node_.next_frame(frame, model_id);) {
      std::cout << now_ << ':' << format_frame(frame) << ' ';
    }
  }

  void show(const std::vector<Port>& ports, void (module::Node::*read)(module::Code*) const) {
    std::vector<module::Code> codes(ports.size());
    (node_.*read)(codes.data());
    for (const Port& port : ports) {
      std::cout << port.name << '='
                << port.type.format(port.type.widen(codes[position_of(port, ports)])) << ';';
    }
  }

  const Role& role_;
  module::Node& node_;
  std::vector<module::Code> inputs_;
  std::vector<module::Code> config_;
  Millis now_ = 0;
};

void drive(const std::vector<std::string>& arguments) {
  const Installation installation = Installation::of_this_program();
  Diagnostics diagnostics;
  const Model model = load_model(installation.models().find(arguments.at(1)).value_or(arguments[1]),
                                 installation, diagnostics)
                          .value();
  const std::size_t role = index_of(model.roles, arguments.at(2)).value();
  const std::unique_ptr<cw::module::System> system{load_module(model, installation).make_system()};
  Driver driver{model.roles[role], system->node(role)};
  for (std::size_t i = 3; i < arguments.size(); ++i) {
    driver.assign(arguments[i]);
  }
  driver.serve();
}

}  // namespace
}  // namespace cw

int main(int argc, char** argv) {
  try {
    cw::drive({argv, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
