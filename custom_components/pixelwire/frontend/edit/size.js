// The number of pixels, or the width and height of a matrix.

import { el } from "../dom.js";
import { Stepper } from "../fields.js";
import { t } from "../labels.js";
import { MAX_PIXELS, mayLose, shortened, without } from "./ranges.js";

export class SizeTool {
  static symbol = "ruler";
  // A map has as many pixels as it has places, and outputs have their lengths in the config file.
  static suits = ({ settings, outputs }) => Boolean(settings) && !settings.map && !outputs;

  #view;
  #changes = {};
  #numbers = ["pixels", "width", "height"].map((key) => {
    const onChange = (value) => {
      this.#changes[key] = value;
      this.update(this.#view);
    };
    return [key, new Stepper({ label: t(`size.${key}`), field: key, max: MAX_PIXELS, onChange })];
  });
  #hint = el("div", { class: "hint", role: "status" });
  #save = el("button", { type: "submit", class: "main" }, t("save"));

  constructor(call) {
    const onsubmit = async (event) => {
      event.preventDefault();
      const [before, settings] = [this.#view.description.settings.segments, this.#settings()];
      if (!mayLose(before, settings.segments)) return;
      // Segments that stay as they are go on following the config file.
      if (JSON.stringify(settings.segments) === JSON.stringify(before)) delete settings.segments;
      if (await call("pixelwire.configure", { settings })) this.#changes = {};
      this.update(this.#view);
    };
    const numbers = el("div", { class: "pair" }, ...this.#numbers.map(([, one]) => one.element));
    this.element = el("form", { class: "stack", onsubmit }, this.#hint, numbers, this.#save);
  }

  get unsaved() {
    return !this.#save.disabled;
  }

  update(view) {
    this.#view = view;
    const { pixels, matrix, segments } = view.description.settings;
    const saved = matrix ?? { pixels };
    for (const [key, stepper] of this.#numbers) {
      stepper.hidden = !(key in saved);
      stepper.value = this.#changes[key] ?? saved[key];
    }
    this.#save.disabled = Object.entries(this.#changes).every(([key, now]) => now === saved[key]);
    this.#hint.textContent = shortened(segments, this.#settings().segments) || t("size.hint");
  }

  /** The new size, with the segments cut off where the strip will end. */
  #settings() {
    const { settings } = this.#view.description;
    const matrix = settings.matrix && { ...settings.matrix, ...this.#changes };
    const { pixels } = { ...settings, ...this.#changes };
    const start = matrix ? matrix.width * matrix.height : lightsSee(pixels, settings);
    const segments = without(settings.segments, { start, pixels: MAX_PIXELS });
    // Without its tree, a new length would make it a plain strip.
    return { ...(matrix ? { matrix } : { pixels, tree: settings.tree }), segments };
  }
}

/** How many pixels a chain has after `skip`, a count or ranges such as "30-33", and `group`. */
function lightsSee(pixels, { skip, group }) {
  const skipped = (at) =>
    Array.isArray(skip)
      ? skip.some((range) => at >= range.split("-")[0] && at <= range.split("-")[1])
      : at < skip;
  return Math.ceil([...Array(pixels).keys()].filter((at) => !skipped(at)).length / group);
}
