name: Pixelwire
version: "0.3.0"
slug: pixelwire
description: Addressable LED strips on this Pi's pins or on WLED boards, as lights
arch: [aarch64, amd64] # amd64 has no pins, but drives boards on the network
# A placeholder until the image is published. scripts/app drops the line, so that the Pi builds.
image: example.com/pixelwire/app

startup: services # before Home Assistant itself, so that the saved look returns early
timeout: 20
services: ["mqtt:need"]
map:
  - type: app_config
    read_only: false # a damaged state file is moved there

devices:
  - /dev/spidev0.0
  - /dev/spidev1.0
  - /dev/spidev2.0
  - /dev/spidev3.0
  - /dev/spidev4.0
  - /dev/spidev5.0
  - /dev/spidev6.0
  - /dev/pio0 # for any pin of a Pi 5
  - /dev/vcio # tells whether the core clock is steady
  - /dev/vcio_gencmd # the same, on newer kernels
  - /dev/gpiochip0 # for a relay
  - /dev/gpiochip4 # the same, on a Pi 5 with an older kernel
  - /dev/gpiochip15 # the same, on a Pi 5 with some other kernels
audio: true
# Sound sync is multicast and Art-Net is broadcast, and neither crosses Docker's bridge.
# No port is opened unless an option asks for it.
host_network: true

options:
  strips:
    - name: Strip
      pixels: 30
      chip: ws2812b
  sound: none
  mqtt: {}

schema:
  strips:
    - name: str
      pixels: int(1,)
      chip: list(apa102|fw1906|hd107s|mingtu-5050|sk6812|sk6812-rgbw|sk9822|ws2801|ws2805|ws2811|ws2811-400khz|ws2811-v2.1|ws2811c|ws2812b|ws2812b-v5|ws2813|ws2813b-v5|ws2814|ws2814a|ws2814b|ws2814c|ws2815|ws2815b|xgb-1815|xgb-2812|xl-5050|zrgb-2020c)?
      order: str?
      host: str?
      port: port?
      hand_back: bool?
      gpio: list(10|0|1|2|3|4|5|6|7|8|9|11|12|13|14|15|16|17|18|19|20|21|22|23|24|25|26|27)?
      max_current_ma: int(1,)?
      power_on: list(restore|on|off)?
      stream: list(none|ddp|e131|artnet|wled_udp)?
      universe: int(0,)?
      start_channel: int(1,)?
      relay: int(0,)?
      relay_active_low: bool?
      allow_unsteady_clock: bool?
      clock_hz: int(100000,)?
      full_level: bool?
  sound: list(none|microphone|sync)
  sound_delay: float(0,10)?
  mqtt:
    host: str?
    port: port?
    username: str?
    password: password?
    tls: bool?
  id: str?
