blueprint:
  name: Pixelwire doorbell alert
  description: >-
    Shows an alert on your lights when the doorbell rings, whether they are on or off.
    Afterwards they look as they did before.
  domain: automation
  author: Pixelwire
  homeassistant:
    min_version: 2026.10.0
  input:
    doorbell:
      name: Doorbell
      description: A sensor that turns on when it rings, or an event or a button.
      selector:
        entity:
          filter:
            domain: [binary_sensor, event, button, input_button]
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter:
            domain: light
            integration: pixelwire
    color:
      name: Colour
      default: [0, 128, 255]
      selector:
        color_rgb:
    effect:
      name: Effect
      description: Pick one, or type the name of any effect that the lights have.
      default: pulse
      selector:
        select:
          custom_value: true
          options: [pulse, blink, solid]
    duration:
      name: Duration
      default: 10
      selector:
        number:
          min: 1
          max: 120
          unit_of_measurement: s

mode: queued

triggers:
  # The state of an event or a button is the time of its last press. So it comes back from
  # "unavailable" with a change that is no ring.
  - trigger: state
    entity_id: !input doorbell
    not_from: unavailable
    not_to: [unavailable, unknown, "off"]

conditions:
  - alias: The doorbell was not merely loaded
    condition: template
    value_template: "{{ trigger.from_state is not none and trigger.to_state is not none }}"

actions:
  - action: pixelwire.alert
    target:
      entity_id: !input lights
    data:
      alert_id: doorbell
      rgb_color: !input color
      effect: !input effect
      duration: !input duration
      priority: 70
