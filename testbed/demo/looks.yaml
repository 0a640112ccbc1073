# Commands and actions that the demo sends in order, each to the light that it names.
- {light: desk, state: "ON", brightness: 255, color_temp: 4500, effect: "off"}
- {light: desk, action: save_preset, name: Focus}
- {light: desk, brightness: 190, effect: Fireplace}
- {light: desk, action: save_preset, name: Evening}
- {light: desk, brightness: 255, effect: Rainbow}
- {light: desk, action: save_preset, name: Party}

- {light: desk, action: save_palette, name: Harbour, colors: ["#003c78", "#00b4b4", "#ffc878"]}
- {light: desk, action: configure, settings: {transition: 0.6}}

- {light: ring, state: "ON", brightness: 255, color: "#00b0ff", effect: Thinking}
- {light: ring, action: save_preset, name: Busy}
- {light: ring, effect: Kaleidoscope}
- {light: ring, action: save_preset, name: Playful}

- {light: matrix, state: "ON", brightness: 255, effect: Bonfire}
- {light: matrix, action: save_preset, name: Hearth}
- {light: matrix, effect: Plasma}
- {light: matrix, action: save_preset, name: Lounge}
- {light: matrix, action: save_playlist, name: Tour, presets: [Hearth, Lounge], duration: 8}

- {light: tree, state: "ON", brightness: 255, effect: Snowfall}
- {light: tree, action: save_preset, name: Winter}
- {light: tree, effect: Fireworks}
- {light: tree, action: save_preset, name: New Year}
- {light: tree, effect: Candy Cane}
- {light: tree, action: save_preset, name: Sweets}

- {light: roof, state: "ON", brightness: 255, preset: Classic Christmas}

- {light: cove, state: "ON", brightness: 255, effect: Gradient, colors: [2200K, 6500K]}
- {light: stairs, state: "ON", brightness: 255, color_temp: 3000, effect: Fireplace}
