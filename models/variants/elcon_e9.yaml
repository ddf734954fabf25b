format: 1
name: elcon_e9
extends: ../elcon.yaml
title: Elcon charger at address E9
parameters: {address: 0xE9}
