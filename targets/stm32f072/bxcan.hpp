// The chip's own CAN controller. Its interrupt only copies frames into a queue.
#pragma once

#include <array>
#include <atomic>
#include <cstring>

#include "can_port.hpp"
#include "gpio.hpp"

namespace cw::mcu {

class Bxcan {
 public:
  template <std::size_t Count>
  static void start(Route rx, Route tx, const BitTiming& timing,
                    const std::array<Filter, Count>& filters) {
    Gate{rcc::kAPB1ENR, rcc::kAPB1ENR_CANEN}.open();
    rx.connect(Pull::up);
    tx.connect();
    stop_for(timing);

    // Each bank has one 32-bit identifier and its mask, and feeds the first FIFO.
    constexpr Word kBanks = (Word{1} << Count) - 1;
    kCAN[can::kFS1R] = kBanks;
    Word place = 0;
    for (const Filter& filter : filters) {
      kCAN[can::kF0R1 + place] = identifier(filter.id, filter.extended);
      kCAN[can::kF0R2 + place] = identifier(filter.mask, filter.extended) | can::kTI0R_IDE;
      place += 2;
    }
    kCAN[can::kFA1R] = kBanks;
    kCAN[can::kFMR] &= ~Word{can::kFMR_FINIT};

    kCAN[can::kIER] = can::kIER_FMPIE0;
    enable(kCEC_CAN);
    join_bus();
  }

  static void change_timing(const BitTiming& timing) {
    stop_for(timing);
    join_bus();
  }

  void on_interrupt() {
    while ((kCAN[can::kRF0R] & can::kRF0R_FMP0) != 0) {
      const Word count = put_.load(std::memory_order_relaxed);
      if (count - taken_.load(std::memory_order_acquire) < queue_.size()) {
        queue_[count % queue_.size()] = {
            kCAN[can::kRI0R], kCAN[can::kRDT0R], {kCAN[can::kRDL0R], kCAN[can::kRDH0R]}};
        put_.store(count + 1, std::memory_order_release);
      } else {
        on_frame_lost(Loss::overrun);
      }
      const Word overrun = kCAN[can::kRF0R] & can::kRF0R_FOVR0;
      if (overrun != 0) {
        on_frame_lost(Loss::overrun);
      }
      kCAN[can::kRF0R] = can::kRF0R_RFOM0 | overrun;
      kCAN.await(can::kRF0R, can::kRF0R_RFOM0, 0);
    }
  }

  bool receive(Frame& frame) {
    const Word count = taken_.load(std::memory_order_relaxed);
    if (count == put_.load(std::memory_order_acquire)) {
      return false;
    }
    const Mailbox& box = queue_[count % queue_.size()];
    frame.extended = (box.identifier & can::kTI0R_IDE) != 0;
    frame.remote = (box.identifier & can::kTI0R_RTR) != 0;
    frame.id = box.identifier >> shift_of(frame.extended);
    frame.length = static_cast<std::uint8_t>(lesser(can::kRDT0R_DLC.of(box.length), Word{8}));
    frame.data = {};
    std::memcpy(frame.data.data(), box.data.data(), frame.remote ? 0 : frame.length);
    taken_.store(count + 1, std::memory_order_release);
    return true;
  }

  bool has_room(Millis now) {
    is_sending_ = is_sending_ && (kCAN[can::kTSR] & can::kTSR_TME0) == 0;
    if (is_sending_ && now - sent_at_ >= kTransmitTimeout) {
      // The request stands until the mailbox is empty.
      kCAN[can::kTSR] = can::kTSR_ABRQ0;
      sent_at_ = now;
      on_frame_lost(Loss::unsent);
    }
    return !is_sending_;
  }

  static bool is_bus_off() { return (kCAN[can::kESR] & can::kESR_BOFF) != 0; }

  void send(Millis now, const Frame& frame) {
    std::array<Word, 2> data{};
    std::memcpy(data.data(), frame.data.data(), frame.data.size());
    kCAN[can::kTDT0R] = frame.length;
    kCAN[can::kTDL0R] = data[0];
    kCAN[can::kTDH0R] = data[1];
    kCAN[can::kTI0R] = identifier(frame.id, frame.extended) | can::kTI0R_TXRQ;
    sent_at_ = now;
    is_sending_ = true;
  }

 private:
  struct Mailbox {
    Word identifier;
    Word length;
    std::array<Word, 2> data;
  };

  static void stop_for(const BitTiming& timing) {
    kCAN[can::kMCR] = can::kMCR_INRQ;
    kCAN.await(can::kMSR, can::kMSR_INAK, can::kMSR_INAK);
    kCAN[can::kBTR] = can::kBTR_BRP(timing.prescaler - 1) | can::kBTR_TS1(timing.before - 1) |
                      can::kBTR_TS2(timing.after - 1) | can::kBTR_SJW(timing.jump - 1);
  }

  /// It joins the bus once that is idle, and comes back from bus-off by itself.
  static void join_bus() { kCAN[can::kMCR] = can::kMCR_ABOM; }

  static constexpr Word shift_of(bool extended) {
    return (extended ? can::kTI0R_EXID : can::kTI0R_STID).shift;
  }

  static constexpr Word identifier(Word id, bool extended) {
    return id << shift_of(extended) | can::kTI0R_IDE(extended ? 1 : 0);
  }

  std::array<Mailbox, 32> queue_{};
  std::atomic<Word> put_ = 0;
  std::atomic<Word> taken_ = 0;
  Millis sent_at_ = 0;
  bool is_sending_ = false;
};

}  // namespace cw::mcu
