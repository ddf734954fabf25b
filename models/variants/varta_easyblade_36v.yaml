format: 1
name: varta_easyblade_36v
extends: ../varta_easyblade.yaml
title: VARTA EasyBlade 36 V
parameters: {cells: 10}
