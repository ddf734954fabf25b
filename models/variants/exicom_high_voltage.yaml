format: 1
name: exicom_high_voltage
extends: ../exicom.yaml
title: Exicom handshake with a high-voltage pack
parameters: {pack_voltage: 84 V, rated_voltage: 90 V}
