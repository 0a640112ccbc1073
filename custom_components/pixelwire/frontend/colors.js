// A row of whites and colours, and a picker for any other.

import { el } from "./dom.js";
import { Choices, throttled } from "./widgets.js";

const WHITES = [
  { value: 2200, label: "Candlelight", colors: ["#ffb361"] },
  { value: 3000, label: "Warm white", colors: ["#ffd9a8"] },
  { value: 5500, label: "Daylight", colors: ["#f2f4ff"] },
];
const COLORS = Object.entries({
  Red: "#ff0000",
  Orange: "#ff8000",
  Green: "#00ff00",
  Cyan: "#00ffff",
  Blue: "#0000ff",
  Pink: "#ff00a0",
}).map(([label, value]) => ({ value, label, colors: [value] }));

const toRgb = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const toHex = (rgb) => `#${rgb.map((value) => value.toString(16).padStart(2, "0")).join("")}`;

export class Colors {
  #choices;
  #picker;

  constructor(call) {
    const pick = (value) =>
      call(
        "light.turn_on",
        typeof value === "number" ? { color_temp_kelvin: value } : { rgb_color: toRgb(value) },
      );
    const pickSoon = throttled(pick);
    this.#choices = new Choices({ label: "Colours", kind: "dots", onPick: pick });
    this.#picker = el("input", {
      type: "color",
      title: "Any colour",
      "aria-label": "Any colour",
      oninput: () => pickSoon(this.#picker.value),
    });
    const wheel = el("span", { class: "wheel" }, this.#picker);
    this.element = el("div", { class: "colors" }, this.#choices.element, wheel);
  }

  update({ attributes, look, effect }) {
    const hex = attributes.rgb_color && toHex(attributes.rgb_color);
    const shows = effect?.controls.includes("color") ?? ["off", "Text"].includes(look.effect);
    const chosen = attributes.color_temp_kelvin ?? hex;
    this.#choices.update([...WHITES, ...COLORS], shows ? chosen : undefined);
    if (hex && !this.#picker.matches(":focus")) this.#picker.value = hex;
  }
}
