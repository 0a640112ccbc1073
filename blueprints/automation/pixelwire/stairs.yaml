blueprint:
  name: Pixelwire stairs
  description: >-
    Light runs along the stairs from the end where someone steps on, stays while they move, and
    follows them out. A light that is on, or that someone turns on, is left alone.
  domain: automation
  author: Pixelwire
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      description: The strip or segment that runs along the stairs.
      selector:
        entity:
          filter:
            domain: light
            integration: pixelwire
    start_sensor:
      name: Sensor at the light's first pixel
      selector:
        entity:
          filter:
            domain: binary_sensor
    end_sensor:
      name: Sensor at the other end
      selector:
        entity:
          filter:
            domain: binary_sensor
    color:
      name: Colour
      default: [255, 170, 90]
      selector:
        color_rgb:
    brightness:
      name: Brightness
      default: 60
      selector:
        number: {min: 1, max: 100, unit_of_measurement: "%"}
    sweep:
      name: Time to light all steps
      default: 2
      selector:
        number: {min: 0, max: 20, step: 0.5, unit_of_measurement: s}
    stay:
      name: Time to stay on after the last movement
      default: 20
      selector:
        number: {min: 1, max: 600, mode: box, unit_of_measurement: s}
    only_if:
      name: Only if
      description: For example, only after sunset.
      default: []
      selector:
        condition:

# Whoever reaches the far sensor is the one for whom the light is on already.
mode: single
max_exceeded: silent

variables:
  start_sensor: !input start_sensor
  end_sensor: !input end_sensor
  color: !input color
  brightness_pct: !input brightness
  sweep: !input sweep
  stay: !input stay
  # The duration ends the light by itself, should Home Assistant stop.
  bar: >-
    {{ dict(rgb_color=color, brightness=(brightness_pct * 2.55) | round, transition=sweep,
            duration=sweep + stay + 10) }}

triggers:
  - &stepped_on
    trigger: state
    entity_id: [!input start_sensor, !input end_sensor]
    from: "off"
    to: "on"

conditions:
  - condition: state
    entity_id: !input light
    state: "off"
  - and: !input only_if

actions:
  - variables:
      from_end: "{{ trigger.entity_id | default('') == end_sensor }}"
  - repeat:
      sequence:
        - alias: Keep the light on until both sensors have been quiet
          repeat:
            sequence:
              - alias: Give way to someone who has turned the light on
                if:
                  - condition: state
                    entity_id: !input light
                    state: "on"
                then:
                  - action: pixelwire.dismiss
                    target:
                      entity_id: !input light
                    data:
                      alert_id: progress
                  - stop: The light is on
              - action: pixelwire.progress
                target:
                  entity_id: !input light
                data: "{{ dict(bar, value=100, reverse=from_end) }}"
              - wait_for_trigger:
                  - trigger: state
                    entity_id: [!input start_sensor, !input end_sensor]
                    to: ["on", "off"]
                  - &turned_on
                    trigger: state
                    entity_id: !input light
                    to: "on"
                timeout: "{{ stay + (sweep if repeat.first else 0) }}"
            until: >-
              {{ not (wait.completed or is_state(start_sensor, 'on')
                      or is_state(end_sensor, 'on')) }}
        - alias: Empty the bar towards the far end
          action: pixelwire.progress
          target:
            entity_id: !input light
          data: "{{ dict(bar, value=0, reverse=not from_end, duration=sweep + 0.1) }}"
        - wait_for_trigger: [*stepped_on, *turned_on]
          timeout: !input sweep
        - variables:
            from_end: "{{ wait.completed and wait.trigger.entity_id == end_sensor }}"
      until: "{{ not wait.completed }}"
