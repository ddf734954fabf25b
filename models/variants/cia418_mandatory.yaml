format: 1
name: cia418_mandatory
extends: ../cia418.yaml
title: CiA 418 battery module with only the mandatory objects, and the same charger
parameters: {options: false}
