blueprint:
  name: Pixelwire voice satellite ring
  description: >-
    Shows on a ring or a strip that a voice satellite is listening, thinking or speaking.
    In between, the light looks as you set it.
  domain: automation
  author: Pixelwire
  homeassistant:
    min_version: 2026.10.0
  input:
    satellite:
      name: Voice satellite
      selector:
        entity:
          filter:
            domain: assist_satellite
    light:
      name: Light
      selector:
        entity:
          filter:
            domain: light
            integration: pixelwire
    color:
      name: Colour
      default: [0, 160, 255]
      selector:
        color_rgb:
    brightness:
      name: Brightness
      default: 70
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"

mode: queued

variables:
  brightness_pct: !input brightness
  effects:
    listening: Listening
    processing: Thinking
    responding: Speaking

triggers:
  - trigger: state
    entity_id: !input satellite
    to:

actions:
  - if: "{{ trigger.to_state is defined and trigger.to_state and trigger.to_state.state in effects }}"
    then:
      - action: pixelwire.alert
        target:
          entity_id: !input light
        data:
          alert_id: voice_satellite
          effect: "{{ effects[trigger.to_state.state] }}"
          rgb_color: !input color
          brightness: "{{ (brightness_pct * 2.55) | round }}"
          priority: 60
          # Not held: the ring must go out even if Home Assistant stops in mid-sentence.
          duration: 300
    else:
      - action: pixelwire.dismiss
        target:
          entity_id: !input light
        data:
          alert_id: voice_satellite
