// A row of whites and colours, and a picker for any other. Each is "#rrggbb", or such as "3000K".

import { el } from "./dom.js";
import { t } from "./labels.js";
import { Choices, kelvinOf, onScreen, throttled, toHex } from "./widgets.js";

const COLORS = {
  candlelight: "2200K",
  warm_white: "3000K",
  daylight: "5500K",
  red: "#ff0000",
  orange: "#ff8000",
  yellow: "#ffff00",
  green: "#00ff00",
  cyan: "#00ffff",
  blue: "#0000ff",
  purple: "#8000ff",
  pink: "#ff00a0",
  white: "#ffffff",
};
const WHITES = ["candlelight", "warm_white", "daylight"];
const EVERYDAY = [...WHITES, "red", "orange", "green", "cyan", "blue", "pink"];
const STEPS_OF_WHITE = 7; // for a light that has no colours
const MOST_IN_A_LINE = 10;

const toRgb = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const modesOf = (state) => state.attributes.supported_color_modes ?? ["rgb"];
const hasColor = (state) => modesOf(state).some((mode) => mode.startsWith("rgb"));
export const hasOneWhite = (state) => modesOf(state).includes("brightness");

export function colorName(color) {
  const name = Object.keys(COLORS).find((one) => COLORS[one] === color);
  return name ? t(`color.${name}`) : color.replace("K", " K");
}

/** From the light's warmest to its coldest, in steps that look even. */
function whitesOf({ attributes }) {
  const { min_color_temp_kelvin: warm, max_color_temp_kelvin: cold } = attributes;
  if (!warm) return [COLORS.white];
  const between = Array.from({ length: STEPS_OF_WHITE - 2 }, (_, step) => {
    const kelvin = 1 / (1 / warm + ((1 / cold - 1 / warm) * (step + 1)) / (STEPS_OF_WHITE - 1));
    return Math.min(Math.max(Math.round(kelvin / 100) * 100, warm), cold);
  });
  return [...new Set([warm, ...between, cold])].map((kelvin) => `${kelvin}K`);
}

/** What to paint and mix with. An older agent takes no white as a colour. */
export function paintsOf({ state, description: { features } }) {
  if (!hasColor(state)) return whitesOf(state);
  const all = Object.values(COLORS);
  const whites = features.includes("whites") ? all.filter(kelvinOf) : [];
  return [...all.filter((color) => !kelvinOf(color)), ...whites];
}

export class ColorRow {
  #options = [];
  #chosen;
  #choices;
  #picker;
  #wheel;

  /** `onBrowse` follows the open picker. */
  constructor(onPick, onBrowse) {
    this.#choices = new Choices({ label: t("colors"), kind: "dots", onPick });
    this.#picker = el("input", {
      type: "color",
      title: t("color.any"),
      "aria-label": t("color.any"),
      [onBrowse ? "oninput" : "onchange"]: () => (onBrowse ?? onPick)(this.#picker.value),
    });
    this.#wheel = el("span", { class: "wheel" }, this.#picker);
    this.element = el("div", { class: "colors" }, this.#choices.element, this.#wheel);
  }

  offer(colors, state) {
    this.#options = colors.map((value) => ({ value, label: colorName(value), colors: [value] }));
    this.#wheel.hidden = !hasColor(state);
    this.element.classList.toggle("many", colors.length > MOST_IN_A_LINE);
    this.show(this.#chosen);
  }

  /** Marks the chosen colour, and has the picker open on `start`. */
  show(chosen, start) {
    this.#chosen = chosen;
    this.#choices.update(this.#options, chosen);
    if (start && !this.#picker.matches(":focus")) this.#picker.value = onScreen(start);
  }
}

/** Sets the light's colour. */
export class Colors extends ColorRow {
  constructor(call) {
    const pick = (color) =>
      call(
        "light.turn_on",
        kelvinOf(color) ? { color_temp_kelvin: kelvinOf(color) } : { rgb_color: toRgb(color) },
      );
    super(pick, throttled(pick));
  }

  update({ state, look, effect }) {
    const { rgb_color, color_temp_kelvin } = state.attributes;
    const hex = rgb_color && toHex(rgb_color);
    const shows = effect?.controls.includes("color") ?? ["off", "Text"].includes(look.effect);
    const chosen = color_temp_kelvin ? `${color_temp_kelvin}K` : hex;
    this.offer(hasColor(state) ? EVERYDAY.map((name) => COLORS[name]) : whitesOf(state), state);
    this.show(shows || !hasColor(state) ? chosen : undefined, hex);
  }
}
