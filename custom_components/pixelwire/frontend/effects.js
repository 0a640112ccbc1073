// The effect and palette pickers, and the sliders that the running effect has.

import { el } from "./dom.js";
import { Picker } from "./picker.js";
import { Slider } from "./widgets.js";

const NO_EFFECT = "off";
const OWN_PALETTE = "Default";

export class Effects {
  #effect;
  #palette;
  #sliders;

  constructor(call) {
    const onToggle = (picked) => {
      for (const picker of [this.#effect, this.#palette]) {
        picker.open = picker === picked && !picker.open;
      }
    };
    const setLook = (key) => (value) => call("pixelwire.set_look", { [key]: value });
    this.#effect = new Picker({
      label: "Effect",
      kind: "effects",
      search: "Search effects",
      onPick: (effect) => call("light.turn_on", { effect }),
      onToggle,
    });
    this.#palette = new Picker({
      label: "Palette",
      kind: "swatches",
      onPick: setLook("palette"),
      onToggle,
    });
    this.#sliders = {
      speed: new Slider({ label: "Speed", symbol: "speedometer", onInput: setLook("speed") }),
      intensity: new Slider({ label: "Intensity", symbol: "waves", onInput: setLook("intensity") }),
    };
    this.element = el(
      "div",
      { class: "stack" },
      el("div", { class: "pair" }, this.#effect.button, this.#palette.button),
      this.#effect.drawer,
      this.#palette.drawer,
      el("div", { class: "pair" }, ...Object.values(this.#sliders).map(({ element }) => element)),
    );
  }

  update({ description, light, attributes: { rgb_color }, look, effect }) {
    if (rgb_color) this.element.style.setProperty("--tint", `rgb(${rgb_color.join(" ")})`);
    this.#effect.update(effectOptions(description, light), look.effect ?? NO_EFFECT);

    const controls = effect?.controls ?? builtInControls(look.effect);
    this.#palette.button.hidden = !controls.includes("palette");
    if (this.#palette.button.hidden) this.#palette.open = false;
    else this.#palette.update(paletteOptions(description, effect), look.palette);

    for (const [key, slider] of Object.entries(this.#sliders)) {
      slider.element.hidden = !controls.includes(key);
      slider.value = look[key] ?? 50;
    }
  }
}

// Scrolling text is not in the list of effects, but it has a speed.
const builtInControls = (name) => (name === "Text" ? ["speed"] : []);

/** By category, first those made for the light's shape. Each has the colours that it opens with. */
function effectOptions({ effects, palettes, grid }, light) {
  const offered = effects.filter(({ name }) => light.effects.includes(name));
  const shape = grid ? "matrix" : light.ring && "ring";
  const categories = [...new Set([shape, ...offered.map(({ category }) => category)])];
  const option = ({ name, description, category, controls, palette }) => ({
    value: name,
    label: name,
    hint: description,
    heading: category,
    colors: controls.includes("color") ? [] : colorsOf(palettes, palette),
  });
  return [
    { value: NO_EFFECT, label: "Solid colour", colors: [] },
    ...categories.flatMap((one) => offered.filter(({ category }) => category === one).map(option)),
  ];
}

const colorsOf = (palettes, wanted) => palettes.find(({ name }) => name === wanted)?.colors ?? [];

function paletteOptions({ palettes }, effect) {
  const own = colorsOf(palettes, effect.palette);
  return [
    { value: OWN_PALETTE, label: OWN_PALETTE, hint: "The effect's own", colors: own },
    ...palettes
      .filter(({ name }) => name !== OWN_PALETTE)
      .map(({ name, colors }) => ({ value: name, label: name, colors })),
  ];
}
