# The demo's agent. The broker's address and `output: simulator` are added when it starts.
id: demo
sound: {pipe: music}  # the demo plays a tune of its own into this
strips:
  - name: Desk
    pixels: 60
    chip: xl-5050
    max_current_ma: 4000
    segments:
      - {name: Left, start: 0, pixels: 30}
      - {name: Right, start: 30, pixels: 30}
  - name: Ring
    pixels: 24
    chip: ws2812b
    ring: true
  - name: Matrix
    pixels: 256
    chip: ws2812b
    max_current_ma: 8000
    matrix: {width: 32, height: 8}
  - name: Stereo
    pixels: 64
    chip: ws2812b
    max_current_ma: 4000
  - name: Tree
    pixels: 300
    chip: ws2811
    max_current_ma: 10000
    tree: {turns: 11}
  - name: Cove
    pixels: 40
    chip: ws2805
    max_current_ma: 4000
  - name: Stairs
    pixels: 30
    chip: ws2811
    order: WCX
  - name: Roof
    pixels: 120
    output: ddp  # the demo starts a stand-in for a WLED board, and adds its address
  - name: Window
    pixels: 40
    chip: ws2812b
