title: Pixelwire
views:
  - title: Pixelwire
    type: sections
    max_columns: 3
    sections:
      - type: grid
        cards:
          - {type: "custom:pixelwire-card", entity: light.desk}
      - type: grid
        cards:
          - {type: "custom:pixelwire-card", entity: light.ring}
      - type: grid
        cards:
          - {type: "custom:pixelwire-card", entity: light.matrix}
