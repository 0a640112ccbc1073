// The glowing picture of the pixels.
//
// It is a stack of canvases. The glow is blurred by CSS, which runs on the GPU and, unlike a
// canvas filter, works in Safari.

import { el, iconButton } from "./dom.js";
import { t } from "./labels.js";
import { isSolid, layOut, nearest, outline } from "./layout.js";
import { turnByDrag } from "./solid.js";

const GLOW_SCALE = 0.5;
const MIN_WIDTH = 80;
const MIN_DOT = 2.5; // smaller pixels are plain rectangles

export class Picture {
  #halo = el("canvas", { class: "halo" });
  #boards = el("canvas", { class: "boards" });
  #bloom = el("canvas", { class: "bloom" });
  #pixels = el("canvas", { class: "pixels" });
  #marks = el("canvas", { class: "marks" });
  #drawMarks;
  #description;
  #roomy;
  #layout;
  #selected;
  #frame;
  #levels;
  #width = 0;
  #drawRequest;
  #angle = 0;
  #turnRequest;
  // It turns a solid from the keyboard too, and while a drag belongs to a tool.
  turner = iconButton("rotate-360", t("turn"), () => this.#turn(Math.PI / 4));

  /** `onTap` gets the index of the pixel nearest to a tap. */
  constructor(onTap) {
    this.element = el(
      "div",
      {
        class: "picture",
        role: "img",
        onclick: ({ offsetX, offsetY }) =>
          this.#layout && onTap(nearest(this.#layout, offsetX, offsetY).index),
      },
      this.#halo,
      this.#boards,
      this.#bloom,
      this.#pixels,
      this.#marks,
    );
    this.turner.classList.add("turner");
    const mayTurn = () => isSolid(this.#description) && !this.element.matches(".surface");
    turnByDrag(this.element, mayTurn, (by) => this.#turn(by));
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === this.#width) return;
      this.#width = contentRect.width;
      // Setting the height from inside the observer would be reported as a loop.
      requestAnimationFrame(() => this.#layOut());
    }).observe(this.element);
  }

  get layout() {
    return this.#layout;
  }

  describe(description, roomy) {
    if (description === this.#description && roomy === this.#roomy) return;
    [this.#description, this.#roomy] = [description, roomy];
    // Frames hold what the LEDs get. Undoing the gamma gives what the eye sees.
    this.#levels = Uint8Array.from({ length: 256 }, (_, value) =>
      Math.round(255 * (value / 255) ** (1 / description.gamma)),
    );
    this.#layOut();
  }

  /** Outlines a segment, or nothing. */
  select(light) {
    if (light === this.#selected) return;
    this.#selected = light;
    this.#drawBoards();
  }

  /** Has `draw(context, layout)` draw over the pixels, now and whenever they move. */
  mark(draw) {
    this.#drawMarks = draw;
    if (!this.#layout) return;
    const context = this.#cleared(this.#marks);
    draw?.(context, this.#layout);
  }

  /** Takes red, green and blue for each pixel, or nothing for a dark picture. */
  show(frame) {
    this.#frame = frame;
    this.#drawRequest ??= requestAnimationFrame(() => {
      this.#drawRequest = undefined;
      this.#drawPixels();
    });
  }

  #turn(by) {
    this.#angle += by;
    this.#turnRequest ??= requestAnimationFrame(() => {
      this.#turnRequest = undefined;
      this.#layOut();
    });
  }

  #layOut() {
    if (!this.#description || this.#width < MIN_WIDTH) return;
    this.#layout = layOut(this.#description, this.#width, this.#roomy, this.#angle);
    const { height, boards } = this.#layout;
    this.element.style.height = `${height}px`;
    this.element.dataset.shape = [...new Set(boards.map((board) => board.shape))].join(" ");
    for (const canvas of [this.#halo, this.#bloom]) this.#resize(canvas, GLOW_SCALE);
    for (const canvas of [this.#boards, this.#pixels, this.#marks]) {
      this.#resize(canvas, devicePixelRatio);
    }
    this.mark(this.#drawMarks);
    this.#drawBoards();
    this.#drawPixels();
  }

  #resize(canvas, scale) {
    canvas.width = Math.round(this.#width * scale);
    canvas.height = Math.round(this.#layout.height * scale);
    canvas.getContext("2d").scale(scale, scale);
  }

  #cleared(canvas) {
    const context = canvas.getContext("2d");
    context.clearRect(0, 0, this.#width + 2, this.#layout.height + 2);
    return context;
  }

  #drawBoards() {
    if (!this.#layout) return;
    const context = this.#cleared(this.#boards);
    for (const board of this.#layout.boards) {
      context.fillStyle = "rgb(0 0 0 / 35%)";
      context.fill(outline(board, undefined, 5));
      context.fillStyle = "rgb(255 255 255 / 9%)";
      for (const dot of board.dots) fillDot(context, board, dot, 1);
      if (!this.#selected) continue;
      context.strokeStyle = "rgb(255 255 255 / 85%)";
      context.lineWidth = 1.5;
      context.stroke(outline(board, this.#selected, 9));
    }
  }

  #drawPixels() {
    if (!this.#layout) return;
    const [halo, bloom, sharp] = [this.#halo, this.#bloom, this.#pixels].map((canvas) =>
      this.#cleared(canvas),
    );
    const [frame, levels] = [this.#frame, this.#levels];
    if (frame?.length !== this.#description.pixels * 3) return;
    for (const board of this.#layout.boards) {
      const [across, down] = board.glow;
      for (const dot of board.dots) {
        const at = dot.index * 3;
        const [r, g, b] = [levels[frame[at]], levels[frame[at + 1]], levels[frame[at + 2]]];
        const full = Math.max(r, g, b) / 255;
        if (!full || dot.unplaced) continue;
        const level = full * (1 - (dot.faint ?? 0));
        // Dimness is transparency, so that a dim pixel is never darker than an unlit one.
        const color = `rgb(${r / full} ${g / full} ${b / full} / ${level})`;
        halo.fillStyle = bloom.fillStyle = sharp.fillStyle = color;
        halo.fillRect(dot.x - across / 2, dot.y - down / 2, across, down);
        fillDot(sharp, board, dot, 1);
        if (board.width < MIN_DOT) continue;
        fillDot(bloom, board, dot, 1.35);
        // A bright LED's core looks white.
        const core = (board.shape === "panel" ? 0.28 : 0.5) * level ** 2;
        sharp.fillStyle = `rgb(255 255 255 / ${core})`;
        fillDot(sharp, board, dot, 0.55);
      }
    }
  }
}

export function fillDot(context, board, { x, y, size = 1 }, scale) {
  const [width, height] = [board.width * scale * size, board.height * scale * size];
  if (board.width < MIN_DOT) {
    context.fillRect(x - width / 2, y - height / 2, width, height);
    return;
  }
  const corner = width * (board.shape === "panel" ? 0.3 : 0.5); // squares join up into letters
  context.beginPath();
  context.roundRect(x - width / 2, y - height / 2, width, height, corner);
  context.fill();
}
