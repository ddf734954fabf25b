format: 1
name: elcon_500k
extends: ../elcon.yaml
title: Elcon charger at 500 kbit/s, as on 6.6 kW units
bitrate: 500 kbit/s
