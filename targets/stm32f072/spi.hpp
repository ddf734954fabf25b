// An SPI master for one chip, in mode 0 at 6 MHz.
#pragma once

#include <cstddef>

#include "gpio.hpp"

namespace cw::mcu {

struct Spi {
  Peripheral unit;
  Gate gate;
  Route sck;
  Route miso;
  Route mosi;
  Pin select;

  void start() const {
    constexpr Word kDivideByEight = 2;
    select.make_output(true);
    gate.open();
    unit[spi::kCR1] = spi::kCR1_MSTR | spi::kCR1_BR(kDivideByEight) | spi::kCR1_SSM | spi::kCR1_SSI;
    unit[spi::kCR2] = spi::kCR2_DS(8 - 1) | spi::kCR2_FRXTH;
    unit[spi::kCR1] |= spi::kCR1_SPE;
    sck.connect();
    miso.connect(Pull::up);
    mosi.connect();
  }

  /// Each byte is replaced by the one that comes back.
  void exchange(std::uint8_t* bytes, std::size_t count) const {
    select.write(false);
    for (std::size_t i = 0; i < count; ++i) {
      // A wider access would send two bytes.
      unit.as<std::uint8_t>(spi::kDR) = bytes[i];
      unit.await(spi::kSR, spi::kSR_RXNE, spi::kSR_RXNE);
      bytes[i] = unit.as<std::uint8_t>(spi::kDR);
    }
    select.write(true);
  }
};

}  // namespace cw::mcu
