blueprint:
  name: Pixelwire album cover
  description: >-
    Gives your lights the colours of the cover of whatever is playing.
  domain: automation
  author: Pixelwire
  homeassistant:
    min_version: 2026.10.0
  input:
    player:
      name: Media player
      selector:
        entity:
          filter:
            domain: media_player
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter:
            domain: light
            integration: pixelwire
    effect:
      name: Effect
      description: Pick one, or type the name of any effect that the lights have.
      default: Gradient
      selector:
        select:
          custom_value: true
          options:
            - {value: keep, label: Keep the light's own}
            - {value: Gradient, label: Gradient}
            - {value: Marble, label: Marble}
            - {value: Aurora, label: Aurora}
            - {value: "off", label: One solid colour}
    turn_on:
      name: Turn dark lights on
      default: false
      selector:
        boolean:

mode: restart

variables:
  player: !input player
  lights: !input lights
  effect: !input effect
  turn_on: !input turn_on

triggers:
  - trigger: state
    entity_id: !input player
    attribute: entity_picture
  - trigger: state
    entity_id: !input player
    to: playing

conditions:
  - condition: state
    entity_id: !input player
    state: playing

actions:
  - action: pixelwire.set_look
    target:
      entity_id: "{{ [lights] | flatten | select('is_state', ['on', 'off'] if turn_on else 'on') | list }}"
    data: >-
      {{ dict(colors_from=player, transition=2, **({} if effect == 'keep' else {'effect': effect})) }}
