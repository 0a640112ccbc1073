blueprint:
  name: Pixelwire sensor display
  description: >-
    Shows a sensor whenever it changes: as a gauge on any light, or as a message on a matrix.
    Afterwards the lights look as they did before.
  domain: automation
  author: Pixelwire
  homeassistant:
    min_version: 2026.10.0
  input:
    sensor:
      name: Sensor
      selector:
        entity:
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter:
            domain: light
            integration: pixelwire
    show_as:
      name: Show as
      default: gauge
      selector:
        select:
          options:
            - {value: gauge, label: A gauge}
            - {value: message, label: A message on a matrix}
    duration:
      name: Duration
      description: 0 keeps it there. Turning the light off ends it until the sensor next changes.
      default: 15
      selector:
        number: {min: 0, max: 3600, mode: box, unit_of_measurement: s}
    only_while:
      name: Only while
      description: It shows only while these are on, such as a toggle on a dashboard or a schedule.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: [input_boolean, schedule, binary_sensor, switch]
    brightness:
      name: Brightness
      default: 60
      selector:
        number: {min: 1, max: 100, unit_of_measurement: "%"}
    gauge:
      name: Gauge
      input:
        minimum:
          name: Empty at
          default: 0
          selector:
            number: {mode: box, step: any}
        maximum:
          name: Full at
          default: 100
          selector:
            number: {mode: box, step: any}
        low_color:
          name: Colour when empty
          default: [0, 255, 0]
          selector:
            color_rgb:
        middle_color:
          name: Colour when half full
          default: [255, 200, 0]
          selector:
            color_rgb:
        high_color:
          name: Colour when full
          default: [255, 0, 0]
          selector:
            color_rgb:
    message:
      name: Message
      input:
        label:
          name: Text before the value
          default: ""
          selector:
            text:
        icon:
          name: Icon
          description: Pick one, or type the name of any other that Pixelwire has.
          default: none
          selector:
            select:
              custom_value: true
              options: [none, thermometer, drop, bolt, battery, sun, door, washer, warning]

mode: queued

variables:
  sensor: !input sensor
  show_as: !input show_as
  duration: !input duration
  brightness_pct: !input brightness
  label: !input label
  icon: !input icon
  only_while: !input only_while

triggers:
  - trigger: state
    entity_id: !input sensor
    to: ~
    id: changed
  - trigger: state
    entity_id: !input only_while
    to: ~
    id: changed
  # An agent forgets what lay over its lights when it restarts.
  - trigger: state
    entity_id: !input lights
    from: unavailable
  - trigger: homeassistant
    event: start

conditions:
  - alias: The sensor changed, or it is to show all the time
    condition: template
    value_template: "{{ trigger.id | default('changed') == 'changed' or duration == 0 }}"

actions:
  - variables:
      wanted: "{{ [only_while] | flatten | reject('is_state', 'on') | list == [] }}"
  - choose:
      - conditions: "{{ wanted and show_as == 'gauge' and is_number(states(sensor)) }}"
        sequence:
          - action: pixelwire.progress
            target:
              entity_id: !input lights
            data:
              value: "{{ states(sensor) | float }}"
              min: !input minimum
              max: !input maximum
              colors: [!input low_color, !input middle_color, !input high_color]
              transition: 0.5
              duration: !input duration
              brightness: "{{ (brightness_pct * 2.55) | round }}"
      - conditions: "{{ wanted and show_as == 'message' and has_value(sensor) }}"
        sequence:
          - action: pixelwire.show_message
            target:
              entity_id: !input lights
            # One template for all fields, so that a text such as "1.50" stays text.
            data: >-
              {% set value = states(sensor, rounded=true, with_unit=true)
                 if is_number(states(sensor)) else state_translated(sensor) %}
              {{ dict(text=(label ~ ' ' ~ value | replace(' °', '°')).strip()[:255] or '-',
                      message_id=sensor[:64],
                      duration=duration,
                      brightness=(brightness_pct * 2.55) | round,
                      **({} if icon in ('none', '', none) else {'icon': icon})) }}
    default:
      - alias: Show no value that is out of date, or not wanted
        action: pixelwire.dismiss
        target:
          entity_id: !input lights
        data:
          alert_id: "{{ 'progress' if show_as == 'gauge' else sensor[:64] }}"
