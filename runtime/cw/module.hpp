// How the host tools see a model's generated code. Firmware does not include this.
//
// It uses no container or smart pointer, since those would double the time to compile a module.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cw/logs.hpp"
#include "cw/monitor.hpp"
#include "cw/node.hpp"

namespace cw::module {

/// The code of any value. An unsigned 64-bit code keeps its bits. Arrays of codes, and every index
/// below, follow the order of the model.
using Code = std::int64_t;

/// Bytes that somebody else owns.
struct Bytes {
  const std::uint8_t* data;
  std::size_t size;
};

class Saveable {
 public:
  Saveable() = default;
  Saveable(const Saveable&) = delete;
  Saveable& operator=(const Saveable&) = delete;
  virtual ~Saveable() = default;

  [[nodiscard]] virtual std::size_t snapshot_size() const = 0;

  /// A snapshot begins with the ages: first of each `whenever` that an observer watches, then of
  /// each timer. Each age takes as many bits as its limit needs.
  /// A node's variables come next.
  virtual void save(std::uint8_t* bytes) const = 0;
};

class Node : public Saveable {
 public:
  virtual void start(Millis now, const Code* inputs, const Code* config) = 0;
  virtual void advance(Millis now) = 0;
  virtual void set_inputs(Millis now, const Code* inputs) = 0;
  virtual Reception receive(Millis now, const Frame& frame) = 0;
  virtual bool next_frame(Frame& frame, std::uint32_t& model_id, std::uint8_t bus = kAnyBus) = 0;
  virtual void on_transition(TransitionHook hook) = 0;

  /// Replaces the node with a new one that knows only the snapshot and the configuration.
  virtual bool restore(Millis now, const std::uint8_t* bytes, const Code* config) = 0;

  [[nodiscard]] virtual Millis next_deadline() const = 0;
  [[nodiscard]] virtual Millis next_timeout() const = 0;
  [[nodiscard]] virtual std::uint32_t model_id(const Frame& frame) const = 0;
  [[nodiscard]] virtual Status status() const = 0;
  [[nodiscard]] virtual bool is(std::size_t state) const = 0;
  [[nodiscard]] virtual std::uint32_t dropped_frames() const = 0;
  virtual void inputs(Code* codes) const = 0;
  virtual void outputs(Code* codes) const = 0;
  virtual void variables(Code* codes) const = 0;

  /// Makes observers see `code` as the value of an output. For a role that runs somewhere else.
  virtual void pretend(std::size_t output, Code code) = 0;

  /// Replaces the node with one that has never run, and so has nothing stored.
  virtual void renew() = 0;

  /// Gives the stored variables these codes, which count from the next `start` on.
  virtual void preset(const Code* variables) = 0;

  /// The long message that the latest `receive` has completed, or `next_frame` has begun to send.
  [[nodiscard]] virtual WholeMessage whole_message() const = 0;

  /// What LSS has set, in bits a second, or 0.
  [[nodiscard]] virtual std::uint32_t lss_bitrate() const = 0;

  /// The record stays valid until the next call.
  virtual Bytes save_logs() = 0;
  virtual LogLoad load_logs(Bytes record) = 0;

  /// Every cell of every log.
  virtual void logs(std::uint64_t* cells) const = 0;
};

/// A set of property monitors, or the simulator's wiring.
class Observer : public Saveable {
 public:
  virtual void reset() = 0;
  virtual void see(const Frame& frame) = 0;
  virtual void see(const WholeMessage& whole) = 0;
  virtual void elapse(Duration time) = 0;
  virtual void set_inputs(const Code* inputs) = 0;
  virtual bool restore(const std::uint8_t* bytes) = 0;

  /// Looks at the nodes, and writes one finding for each of its own properties.
  virtual void check(Finding* findings) = 0;

  [[nodiscard]] virtual Duration until_deadline() const = 0;
  [[nodiscard]] virtual Code probe(std::size_t index) const = 0;
};

/// One node of each role, with what watches them.
class System {
 public:
  System() = default;
  System(const System&) = delete;
  System& operator=(const System&) = delete;
  virtual ~System() = default;

  virtual Node& node(std::size_t role) = 0;

  /// One for each role, then one for the roles together, then the simulator's, then the audit's.
  virtual Observer& observer(std::size_t index) = 0;
};

/// A message has the first two if it fits in a frame, and else the last two.
struct Codec {
  bool (*decode)(const Frame& frame, Code* signals);
  Frame (*encode)(const Code* signals);
  bool (*decode_whole)(const WholeMessage& whole, Code* signals);
  void (*encode_whole)(const Code* signals, std::uint8_t* bytes);
};

/// Each module defines this in a small source file, so that an edit of a role recompiles little.
const char* fingerprint();

struct Module {
  int runtime_version;
  const char* fingerprint;   ///< Of the model that the code came from.
  System* (*make_system)();  ///< The caller owns the result.
  const Codec* codecs;
};

/// The one symbol that a module exports: a function that returns a pointer to its `Module`.
inline constexpr const char* kEntryPoint = "chargewright_module";

}  // namespace cw::module
