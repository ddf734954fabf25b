// Fuzzes the SDO server in a generated node. Each ten bytes are a wait, a length and a request.
#include "canopen/sdo.hpp"
#include "tests/fuzz/targets.hpp"

namespace cw::fuzz {
namespace {

constexpr std::size_t kStepBytes = 10;
constexpr std::uint32_t kNodeId = 1;

int responses_of(module::Node& node) {
  int count = 0;
  Frame frame;
  for (std::uint32_t id = 0; node.next_frame(frame, id);) {
    if (frame.id == canopen::sdo::kResponseBase + kNodeId) {
      require(frame.length == frame.data.size(), "a response has eight bytes");
      ++count;
    }
  }
  return count;
}

}  // namespace

void sdo_server(std::string_view bytes) {
  const Model& own = subject().model;
  const std::unique_ptr<module::System> system{subject().code->make_system()};
  const std::size_t role = index_of(own.roles, "battery").value();
  const std::vector<module::Code> config = config_codes(own, role, {});
  module::Node& node = system->node(role);
  Millis now = 0;
  node.start(now, initial_codes(own.roles[role].inputs).data(), config.data());
  std::vector<std::uint8_t> snapshot(node.snapshot_size());
  for (; bytes.size() >= kStepBytes; bytes.remove_prefix(kStepBytes)) {
    now += 8U * static_cast<unsigned char>(bytes[0]);
    node.advance(now);
    responses_of(node);
    Frame request{canopen::sdo::kRequestBase + kNodeId, false,
                  static_cast<std::uint8_t>(static_cast<unsigned char>(bytes[1]) % 9)};
    std::copy_n(bytes.begin() + 2, request.length, request.data.begin());
    node.receive(now, request);
    require(responses_of(node) <= 1, "a request has at most one response");
    require(node.status() == Status::running, "the node goes on");
    node.save(snapshot.data());
    require(node.restore(now, snapshot.data(), config.data()), "its state can be restored");
  }
}

}  // namespace cw::fuzz
