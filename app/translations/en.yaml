configuration:
  strips:
    name: Strips
    description: One entry for each data pin. Segments, matrices and colour order are set in the Pixelwire
      integration.
    fields:
      name:
        name: Name
        description: The name of the light.
      pixels:
        name: Pixels
        description: How many the strip has.
      chip:
        name: Chip
        description: The type of LED, as on the reel or in the shop's listing.
      order:
        name: Colour order
        description: Only if it is not the chip's usual one, such as WCX for a warm and a cold white
          alone.
      host:
        name: WLED board
        description: The name or address of a WLED board or other DDP receiver that has the strip.
          It needs no pin, and the chip is then optional.
      port:
        name: Board's port
        description: For DDP. The default is 4048.
      hand_back:
        name: Hand the board back
        description: While the light is off, the board shows its own look.
      gpio:
        name: Data pin (GPIO)
        description: The default is GPIO 10, which is header pin 19. The others need a Pi 4 or 5.
      max_current_ma:
        name: Current limit (mA)
        description: Give 80% of the rating of the strip's power supply. The default is 2000.
      power_on:
        name: At start
        description: restore, the default, brings back the last look.
      stream:
        name: Live stream
        description: Opens a port for a program such as LedFx, Hyperion or xLights.
      universe:
        name: First universe
        description: For e131 and artnet only.
      start_channel:
        name: First channel
        description: Where this strip starts in the stream. The default is 1.
      relay:
        name: Relay pin (GPIO)
        description: Cuts the strip's power while it is dark.
      relay_active_low:
        name: Relay closes on low
        description: For a module that closes when its input is low.
      allow_unsteady_clock:
        name: Allow an unsteady clock
        description: Sends data even if the Pi's core clock may vary. The strip can then turn full
          white, past the current limit.
      clock_hz:
        name: Clock (Hz)
        description: For chips with a clock wire. Lower it if the far end flickers.
      full_level:
        name: No deep dimming
        description: For apa102, sk9822 and hd107s. Stops flicker on camera, but the lowest
          brightnesses get coarser.
  sound:
    name: Sound
    description: For effects that follow music. microphone is this app's audio input; sync is WLED's
      sound sync.
  sound_delay:
    name: Sound delay (seconds)
    description: For speakers that play later than the source.
  mqtt:
    name: Outside broker
    description: Leave this empty to use the Mosquitto broker app.
    fields:
      host:
        name: Host
        description: The broker's name or address.
      port:
        name: Port
        description: The default is 1883, or 8883 with TLS.
      username:
        name: User name
        description: If the broker asks for one.
      password:
        name: Password
        description: That user's password.
      tls:
        name: TLS
        description: Encrypts the connection.
  id:
    name: Agent id
    description: The default is haos. Each agent on a broker needs its own.
