format: 1
name: exicom_250k
extends: ../exicom.yaml
title: Exicom handshake at 250 kbit/s
bitrate: 250 kbit/s
