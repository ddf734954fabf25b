format: 1
name: volvo_dccs96
extends: ../volvo_dccs48.yaml
title: Volvo CE DC fast charging (DCCS), 96 V annex
ref: 5.2
assumed: >
  The annex gives only 96 V nominal and 120 V at most. The other voltages are twice those for 48 V,
  and the ratings for current and power stay as they are.

parameters:
  nominal_voltage: {value: 96 V, ref: 5.3.2}
  min_voltage: {value: 72 V, assumed: Twice the figure for 48 V.}
  overvoltage_threshold: {value: 118.56 V, assumed: Twice the figure for 48 V.}
  charge_voltage: 117.6 V
  highest_reading: {value: 120 V, ref: 5.3.2, assumed: The valid codes go on past 0x2710.}

let:
  highest_voltage: 118.56 V

simulation:
  pack: {capacity: 200 Ah, empty_voltage: 84 V, full_voltage: 116 V, resistance: 16 mohm}
