format: 1
name: exicom_500k
extends: ../exicom.yaml
title: Exicom handshake at 500 kbit/s
bitrate: 500 kbit/s
