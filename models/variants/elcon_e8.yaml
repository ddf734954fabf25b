format: 1
name: elcon_e8
extends: ../elcon.yaml
title: Elcon charger at address E8
parameters: {address: 0xE8}
