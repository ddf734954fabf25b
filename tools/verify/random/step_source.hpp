// Makes random steps that aim at the values and times in a model's conditions.
#pragma once

#include <cstdint>
#include <vector>

#include "codegen/model/model.hpp"
#include "tools/verify/random/rng.hpp"

namespace cw {

class StepSource {
 public:
  explicit StepSource(const Model& model);

  /// Unless `may_forge` is set, every complete frame of a model's message comes from its real
  /// sender.
  Step step(Rng& rng, bool may_forge) const;
  Step wait(Rng& rng) const;

  [[nodiscard]] std::int64_t longest_wait() const { return timeouts_.back(); }
  [[nodiscard]] const std::vector<Step>& hints() const { return hints_; }

  /// Random replacements for some of the start-up values.
  std::vector<PortCode> config(Rng& rng) const;

 private:
  /// The codes that a port or a signal may be given.
  struct Pool {
    std::vector<std::int64_t> notable;
    std::int64_t low = 0;
    std::int64_t high = 0;
    bool has_gaps = false;

    std::int64_t draw(Rng& rng) const;
  };

  struct PortPool {
    PortCode ref;
    Pool pool;
  };

  struct DevicePool {
    const Device* device;
    std::uint8_t node_id;
    std::vector<const DictionaryEntry*> entries;
  };

  [[nodiscard]] Pool pool_of(const Type& type, const Rational& initial) const;
  [[nodiscard]] Pool pool_of(const Signal& signal) const;
  void add_ports(std::size_t role, const std::vector<Port>& ports,
                 std::vector<PortPool>& pools) const;
  void add_hints(const std::vector<Step>& steps);

  Step set(Rng& rng) const;
  Step disturb(Rng& rng) const;
  Step forge(Rng& rng) const;
  Step canopen_step(Rng& rng) const;
  Step garbage(Rng& rng, bool may_forge) const;

  const Model& model_;
  std::vector<PortPool> inputs_;
  std::vector<std::vector<PortPool>> arrays_;  ///< The same inputs. One that is no array is alone.
  std::vector<PortPool> config_;
  std::vector<DevicePool> devices_;
  std::vector<std::vector<Pool>> signals_;  ///< By message.
  std::vector<Step> hints_;                 ///< Steps that the model's author has written.
  std::vector<std::int64_t> periods_;
  std::vector<std::int64_t> timeouts_;
};

}  // namespace cw
