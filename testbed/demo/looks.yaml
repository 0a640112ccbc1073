# Commands and actions that the demo sends in order, each to the light that it names.
- {light: desk, state: "ON", brightness: 255, color_temp: 4500, effect: "off"}
- {light: desk, action: save_preset, name: Focus}
- {light: desk, brightness: 200, effect: Fireplace}
- {light: desk, action: save_preset, name: Evening}
- {light: desk, brightness: 255, effect: Rainbow}
- {light: desk, action: save_preset, name: Party}
- {light: ring, state: "ON", brightness: 255, effect: Orbit}
- {light: matrix, state: "ON", brightness: 255, effect: Plasma}
