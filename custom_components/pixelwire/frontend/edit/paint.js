// Painting with a finger. Each stroke reaches the strip while it is drawn.

import { ColorRow, paintsOf } from "../colors.js";
import { el } from "../dom.js";
import { chip, Switches } from "../fields.js";
import { t } from "../labels.js";
import { nearest } from "../layout.js";
import { fillDot } from "../picture.js";
import { onScreen, throttled } from "../widgets.js";

const BLACK = "#000000";
const MAX_RANGES = 256; // in one action
const PAINTED = ["Painting", "Mixed"];

export class PaintTool {
  static symbol = "brush";
  // An agent that doesn't say which way a strip runs would get some paintings mirrored.
  static suits = ({ whole_strip, reverse }) => whole_strip && reverse !== null;

  #call;
  #redraw;
  #view;
  #brush = { color: undefined, eraser: false };
  #colors = new ColorRow((color) => this.#choose({ color, eraser: false }));
  #eraser = new Switches({ eraser: "eraser" }, (change) => this.#choose(change));
  #undo = chip("undo", t("paint.undo"), () => this.#takeBack());
  #before; // the view before the first stroke
  #strokes = []; // each maps pixels to their colours
  #unsent = new Map();
  #point; // where the finger is
  #queue = Promise.resolve();
  #waiting = 0;

  constructor(call, redraw) {
    [this.#call, this.#redraw] = [call, redraw];
    this.element = el(
      "div",
      { class: "stack" },
      el("div", { class: "hint" }, t("paint.hint")),
      this.#colors.element,
      el(
        "div",
        { class: "actions" },
        ...this.#eraser.elements,
        chip("format-color-fill", t("paint.fill"), () => this.#fill(this.#brush.color)),
        chip("close", t("paint.clear"), () => this.#fill(BLACK)),
        this.#undo,
      ),
    );
    this.#choose({});
  }

  open() {
    this.#strokes = [];
  }

  update(view) {
    const [was, is] = [this.#view, view].map((one) => PAINTED.includes(one?.look.effect));
    if (was && !is && !this.#waiting && !this.#point) this.open(); // someone chose another look
    this.#view = view;
    const paints = paintsOf(view);
    this.#colors.offer(paints, view.state);
    if (!this.#brush.color) this.#choose({ color: paints[0] });
    this.#undo.disabled = !this.#strokes.length;
  }

  press(point) {
    this.#begin();
    this.#point = point;
    this.drag(point);
  }

  drag(point) {
    const [from, { x, y, layout, reach }] = [this.#point, point];
    const color = this.#brush.eraser ? BLACK : this.#brush.color;
    // A quick finger is reported only now and then. A key goes from pixel to pixel.
    const steps = reach ? Math.ceil(Math.hypot(x - from.x, y - from.y) / 2) : 0;
    const passed = new Set([point.dot]);
    for (let i = 1; i < steps; i++) {
      passed.add(nearest(layout, x + ((from.x - x) * i) / steps, y + ((from.y - y) * i) / steps));
    }
    // A map may put several pixels in one place.
    const places = [...passed];
    for (const dot of layout.dots) {
      const touched = places.some((one) => one.x === dot.x && one.y === dot.y);
      if (touched && !dot.unplaced) this.#dab(dot.index, color);
    }
    this.#point = point;
    this.#sendSoon();
    this.#redraw();
  }

  release() {
    this.#point = undefined;
    this.#send();
  }

  /** Shows the stroke under the finger before the strip's own picture can. */
  draw(context, { dots }) {
    for (const [index, color] of (this.#point && this.#strokes.at(-1)) ?? []) {
      context.fillStyle = onScreen(color);
      if (dots[index]) fillDot(context, dots[index].board, dots[index], 1);
    }
  }

  #choose(change) {
    const { color, eraser } = Object.assign(this.#brush, change);
    this.#colors.show(eraser ? undefined : color, color);
    this.#eraser.show(this.#brush);
  }

  #begin() {
    if (!this.#strokes.length) {
      const { look } = (this.#before = this.#view);
      // An effect gives way to a dark canvas. A colour or a painting is painted over.
      if (!["off", ...PAINTED].includes(look.effect)) {
        this.#strokes.push(new Map());
        return this.#cover(BLACK);
      }
    }
    this.#strokes.push(new Map());
  }

  #dab(index, color) {
    if (this.#strokes.at(-1).get(index) === color) return;
    this.#strokes.at(-1).set(index, color);
    this.#unsent.set(index, color);
    this.#undo.disabled = false;
  }

  #cover(color) {
    for (let index = 0; index < this.#view.description.pixels; index++) this.#dab(index, color);
  }

  #fill(color) {
    this.#begin();
    this.#cover(color);
    this.#send();
  }

  /** Brings back the look from before, as a scene would, and paints the other strokes again. */
  #takeBack() {
    this.#strokes.pop();
    this.#undo.disabled = !this.#strokes.length;
    this.#unsent = new Map(this.#strokes.flatMap((stroke) => [...stroke]));
    if (this.#unsent.size < this.#view.description.pixels) this.#inTurn(...replay(this.#before));
    this.#send();
  }

  #sendSoon = throttled(() => this.#send());

  #send() {
    const ranges = toRanges(this.#unsent, this.#view.description);
    this.#unsent = new Map();
    while (ranges.length) {
      this.#inTurn("pixelwire.paint", { ranges: ranges.splice(0, MAX_RANGES), transition: 0 });
    }
  }

  #inTurn(action, data) {
    const { entity_id } = this.#view.state;
    this.#waiting++;
    this.#queue = this.#queue.then(async () => {
      await this.#call(action, data, entity_id);
      this.#waiting--;
    });
  }
}

/** Joins neighbours of one colour. The action counts from the strip's offset, in its direction. */
function toRanges(colors, { pixels, reverse, shift = 0 }) {
  const along = (at) => (at + pixels - shift) % pixels;
  const counted = [...colors].map(([at, color]) => [
    reverse ? pixels - 1 - along(at) : along(at),
    color,
  ]);
  const runs = [];
  for (const [start, color] of counted.sort(([a], [b]) => a - b)) {
    const last = runs.at(-1);
    if (last?.color === color && last.start + last.pixels === start) last.pixels++;
    else runs.push({ start, pixels: 1, color });
  }
  return runs.map(({ color, ...run }) => ({ ...run, colors: [color] }));
}

/** The action that brings a look back. With an older agent, a dark light's look is lost. */
function replay({ state: { state, attributes }, look: { whole } }) {
  if (whole) return ["pixelwire.set_look", { look: whole, turn_on: false, transition: 0 }];
  if (state !== "on") return ["light.turn_off", { transition: 0 }];
  const { brightness, effect, color_mode } = attributes;
  const color = color_mode === "color_temp" ? "color_temp_kelvin" : `${color_mode}_color`;
  return ["light.turn_on", { brightness, effect, [color]: attributes[color], transition: 0 }];
}
