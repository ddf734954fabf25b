format: 1
name: exicom_125k
extends: ../exicom.yaml
title: Exicom handshake at 125 kbit/s
bitrate: 125 kbit/s
