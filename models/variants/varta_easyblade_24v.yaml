format: 1
name: varta_easyblade_24v
extends: ../varta_easyblade.yaml
title: VARTA EasyBlade 24 V
parameters: {cells: 7}
