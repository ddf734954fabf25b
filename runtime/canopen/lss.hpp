// The LSS slave of CiA 305: a master sets the node ID and the bit rate over the bus.
#pragma once

#include <array>

#include "canopen/dictionary.hpp"
#include "cw/time.hpp"

namespace cw::canopen {

/// The standard table of bit rates, in kbit/s. Index 5 is reserved.
inline constexpr std::array<std::uint16_t, 9> kLssBitrates = {1000, 800, 500, 250, 125,
                                                              0,    50,  20,  10};

class LssSlave {
 public:
  static constexpr std::uint32_t kRequestId = 0x7E5;
  static constexpr std::uint32_t kResponseId = 0x7E4;
  static constexpr std::uint8_t kNone = 0xFF;  ///< No node ID, or the bit rate of the model.

  /// The vendor ID, product code, revision and serial number.
  using Identity = std::array<std::uint32_t, 4>;

  [[nodiscard]] constexpr bool has_power() const { return node_id != 0; }
  [[nodiscard]] constexpr bool is_configured() const { return node_id != kNone; }
  [[nodiscard]] constexpr std::uint8_t pending_node_id() const { return pending_id_; }
  [[nodiscard]] constexpr std::uint8_t pending_rate() const { return pending_rate_; }

  /// The node must not send while the bus changes its bit rate.
  [[nodiscard]] constexpr bool is_switching() const { return switch_left_ != 0; }

  [[nodiscard]] constexpr std::uint32_t bitrate() const {
    return rate_ < kLssBitrates.size() ? kLssBitrates[rate_] * 1000U : 0;
  }

  constexpr void power_on(std::uint64_t saved_id, std::uint8_t usual_id, std::uint64_t rate) {
    node_id = pending_id_ = is_node_id(saved_id) ? static_cast<std::uint8_t>(saved_id) : usual_id;
    rate_ = pending_rate_ = rate < kLssBitrates.size() ? static_cast<std::uint8_t>(rate) : kNone;
  }

  /// Call it before each boot. A node with no ID takes a new one when the configuration ends.
  constexpr void take_node_id() {
    node_id = is_configured() || !is_configuring_ ? pending_id_ : node_id;
  }

  /// `rates` has a bit for each index of the table that the node can use. Returns whether the
  /// caller is to store the pending values.
  constexpr bool receive(const Frame& frame, const Identity& identity, unsigned rates) {
    const unsigned command = frame.data[0];
    if (command == kSwitchGlobal) {
      is_configuring_ = frame.data[1] <= 1 ? frame.data[1] == 1 : is_configuring_;
    } else if (command >= kSwitchSelective && command <= kIdentifyUnconfigured) {
      identify(command, static_cast<std::uint32_t>(load(frame.data, 1, 4)), identity);
    } else if (command == kFastScan && !is_configuring_ && !is_configured() &&
               pending_id_ == kNone) {
      scan(frame, identity);
    } else if (is_configuring_) {
      configure(frame, identity, rates);
      return command == kStore;
    }
    return false;
  }

  constexpr bool take(Frame& frame) {
    if (response_[0] == 0) {
      return false;
    }
    frame = {kResponseId, false, 8, 0, false, response_};
    response_ = {};
    return true;
  }

  constexpr void elapse(Duration time) {
    if (is_switching()) {
      switch_left_ -= lesser(time, switch_left_);
      rate_ = switch_left_ <= switch_delay_ ? pending_rate_ : rate_;
      switch_delay_ = is_switching() ? switch_delay_ : 0;
    }
  }

  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    const Duration left =
        switch_left_ > switch_delay_ ? switch_left_ - switch_delay_ : switch_left_;
    return is_switching() ? lesser(left, soonest) : soonest;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    for (auto* byte :
         {&self.node_id, &self.pending_id_, &self.rate_, &self.pending_rate_, &self.expected_}) {
      bytes.field(*byte, 8, 0, 0xFF);
    }
    bytes.field(self.scanned_, 2, 0, 3);
    bytes.flag(self.is_configuring_);
    bytes.field(self.switch_delay_, 16, 0, 0xFFFF);
    bytes.field(self.switch_left_, 17, 0, 2U * self.switch_delay_);
    for (auto& byte : self.response_) {
      bytes.field(byte, 8, 0, 0xFF);
    }
  }

  std::uint8_t node_id = 0;  ///< The one in use.

 private:
  enum Command : std::uint8_t {
    kSwitchGlobal = 0x04,
    kConfigureNodeId = 0x11,
    kConfigureBitTiming = 0x13,
    kActivateBitTiming = 0x15,
    kStore = 0x17,
    kSwitchSelective = 0x40,  ///< And the next three, for the rest of the identity.
    kSelected = 0x44,
    kIdentify = 0x46,  ///< And the next five: the product, and two bounds for each of the others.
    kIdentifyUnconfigured = 0x4C,
    kIdentified = 0x4F,
    kUnconfigured = 0x50,
    kFastScan = 0x51,
    kInquireIdentity = 0x5A,  ///< And the next three.
    kInquireNodeId = 0x5E,
  };

  static constexpr bool is_node_id(std::uint64_t id) {
    return (id >= 1 && id <= 127) || id == kNone;
  }

  constexpr void answer(unsigned command, std::uint32_t value = 0) {
    response_ = {static_cast<std::uint8_t>(command)};
    store(response_, 1, 4, value);
  }

  /// Each part of an address must match, and come in its turn.
  constexpr void identify(unsigned command, std::uint32_t value, const Identity& identity) {
    bool matches = false;
    if (command < kSelected) {
      matches = !is_configuring_ && value == identity[command - kSwitchSelective];
    } else if (command >= kIdentify && command < kIdentifyUnconfigured) {
      const unsigned part = command - kIdentify;
      const std::uint32_t own = identity[part < 2 ? part : 1 + part / 2];
      matches = part < 2 ? value == own : (part % 2 == 0 ? value <= own : value >= own);
    }
    matches =
        matches && (command == kSwitchSelective || command == kIdentify || command == expected_);
    expected_ = matches ? static_cast<std::uint8_t>(command + 1) : 0;
    if (expected_ == kSelected) {
      is_configuring_ = true;
      answer(kSelected);
    } else if (expected_ == kIdentifyUnconfigured) {
      answer(kIdentified);
    } else if (command == kIdentifyUnconfigured && !is_configured()) {
      answer(kUnconfigured);
    }
  }

  constexpr void scan(const Frame& frame, const Identity& identity) {
    constexpr unsigned kRestart = 0x80;
    const unsigned unchecked = frame.data[5];
    const unsigned part = frame.data[6];
    const unsigned next = frame.data[7];
    if (unchecked == kRestart) {
      scanned_ = 0;
      answer(kIdentified);
    } else if (unchecked < 32 && part == scanned_ && next < identity.size() &&
               (load(frame.data, 1, 4) ^ identity[part]) >> unchecked == 0) {
      scanned_ = static_cast<std::uint8_t>(next);
      is_configuring_ = unchecked == 0 && next < part;
      answer(kIdentified);
    }
  }

  constexpr void configure(const Frame& frame, const Identity& identity, unsigned rates) {
    const unsigned command = frame.data[0];
    if (command == kConfigureNodeId) {
      pending_id_ = is_node_id(frame.data[1]) ? frame.data[1] : pending_id_;
      answer(command, is_node_id(frame.data[1]) ? 0 : 1);
    } else if (command == kConfigureBitTiming) {
      const bool can = frame.data[1] == 0 && frame.data[2] < kLssBitrates.size() &&
                       (rates >> frame.data[2] & 1U) != 0;
      pending_rate_ = can ? frame.data[2] : pending_rate_;
      answer(command, can ? 0 : 1);
    } else if (command == kActivateBitTiming) {
      switch_delay_ = static_cast<std::uint16_t>(load(frame.data, 1, 2));
      switch_left_ = 2U * switch_delay_;
      rate_ = is_switching() ? rate_ : pending_rate_;
    } else if (command == kStore) {
      answer(command);
    } else if (command >= kInquireIdentity && command <= kInquireNodeId) {
      answer(command, command == kInquireNodeId ? node_id : identity[command - kInquireIdentity]);
    }
  }

  std::uint8_t pending_id_ = 0;
  std::uint8_t rate_ = kNone;
  std::uint8_t pending_rate_ = kNone;
  std::uint8_t expected_ = 0;  ///< The command that goes on with an address which matches so far.
  std::uint8_t scanned_ = 0;   ///< The part of the identity that a fast scan has come to.
  bool is_configuring_ = false;
  std::uint16_t switch_delay_ = 0;
  Duration switch_left_ = 0;
  Payload response_{};
};

}  // namespace cw::canopen
