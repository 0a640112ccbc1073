title: Pixelwire
views:
  - title: Pixelwire
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - {type: "custom:pixelwire-card", entity: light.desk}
          - {type: heading, heading: Lay something over the look, heading_style: subtitle}
          - type: shortcut
            label: Doorbell
            icon: mdi:doorbell
            tap_action:
              action: perform-action
              perform_action: pixelwire.alert
              target: {entity_id: [light.desk, light.ring]}
              data: {rgb_color: [0, 128, 255], duration: 4}
          - type: shortcut
            label: Progress
            icon: mdi:progress-check
            tap_action:
              action: perform-action
              perform_action: pixelwire.progress
              target: {entity_id: [light.desk, light.ring]}
              data: {value: 70, duration: 4}
      - type: grid
        cards:
          - {type: "custom:pixelwire-card", entity: light.ring}
          - {type: heading, heading: "Type “set ring effect to candle”", heading_style: subtitle}
          - type: shortcut
            label: Assist
            tap_action: {action: assist}
            grid_options: {columns: 12}
      - type: grid
        cards:
          - {type: "custom:pixelwire-card", entity: light.matrix}
          - {type: heading, heading: Send a notification, heading_style: subtitle}
          - type: shortcut
            label: Küche 21°C
            icon: mdi:message-text
            tap_action:
              action: perform-action
              perform_action: notify.send_message
              target: {entity_id: notify.matrix_message}
              data: {message: Küche 21°C}
            grid_options: {columns: 12}
    badges:
      - {type: entity, entity: sensor.desk_estimated_power, name: "Desk, estimated", show_name: true}
      - {type: entity, entity: sensor.ring_estimated_power, name: "Ring, estimated", show_name: true}
      - {type: entity, entity: sensor.matrix_estimated_power, name: "Matrix, estimated", show_name: true}
  - title: Music and joined lights
    path: more
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - {type: heading, heading: "A tune that only the agent hears", heading_style: subtitle}
          - {type: "custom:pixelwire-card", entity: light.stereo}
          - {type: tile, entity: binary_sensor.desk_sound_playing, name: Playing}
          - {type: tile, entity: sensor.desk_tempo, name: Tempo}
          - {type: tile, entity: switch.desk_listening, name: Listening}
          - {type: tile, entity: number.desk_sound_sensitivity, name: Sensitivity}
      - type: grid
        cards:
          - {type: heading, heading: One light across two agents, heading_style: subtitle}
          - {type: "custom:pixelwire-card", entity: light.room}
      - type: grid
        cards:
          - {type: heading, heading: Its two strips, heading_style: subtitle}
          - {type: "custom:pixelwire-card", entity: light.window}
          - {type: "custom:pixelwire-card", entity: light.shelf}
  - title: Seasons
    path: seasons
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - {type: heading, heading: Drag the tree to turn it, heading_style: subtitle}
          - {type: "custom:pixelwire-card", entity: light.tree}
      - type: grid
        cards:
          - {type: heading, heading: A roof line on a WLED board, heading_style: subtitle}
          - {type: "custom:pixelwire-card", entity: light.roof}
  - title: Whites
    path: whites
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - {type: heading, heading: Colours and two whites, heading_style: subtitle}
          - {type: "custom:pixelwire-card", entity: light.cove}
      - type: grid
        cards:
          - {type: heading, heading: Two whites alone, heading_style: subtitle}
          - {type: "custom:pixelwire-card", entity: light.stairs}
