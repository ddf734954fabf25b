format: 1
name: elcon_e7
extends: ../elcon.yaml
title: Elcon charger at address E7
parameters: {address: 0xE7}
