format: 1
name: varta_easyblade_48v
extends: ../varta_easyblade.yaml
title: VARTA EasyBlade 48 V
parameters: {cells: 14}
