id: study
mqtt: {host: 127.0.0.1}
strips:
  - name: Desk
    chip: sk6812-rgbw
    output: simulator
    pixels: 8
    transition: 0
    segments:
      - {name: Left, start: 0, pixels: 3}
      - {name: Right, start: 4, pixels: 4, reverse: true}
  - {name: Sign, chip: ws2812b, output: simulator, transition: 0, matrix: {width: 16, height: 8}}
  - {name: Tree, chip: ws2812b, output: simulator, transition: 0, pixels: 3}
  - {name: Cove, chip: ws2805, output: simulator, transition: 0, pixels: 4}
  - {name: Board, chip: ws2812b, output: simulator, transition: 0, pixels: 6}
  - {name: Fir Tree, chip: ws2812b, output: simulator, transition: 0, pixels: 40}
