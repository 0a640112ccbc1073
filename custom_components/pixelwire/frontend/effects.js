// The effect and palette pickers, and the sliders that the running effect has.

import { button, el, icon } from "./dom.js";
import { Choices, Slider, swatch } from "./widgets.js";

const NO_EFFECT = "off";
const OWN_PALETTE = "Default";

/** A button that shows the present choice, and opens a drawer with the others. */
class Picker {
  #value = el("span", { class: "value" });
  #sample = el("span", { class: "sample" });

  constructor({ label, kind, onPick, onToggle }) {
    this.choices = new Choices({ label: `${label}s`, kind: `drawer ${kind}`, onPick });
    this.button = button(
      { class: "picker", onclick: () => onToggle(this) },
      el("span", { class: "lines" }, el("span", { class: "caption" }, label), " ", this.#value),
      this.#sample,
      icon("chevron-down"),
    );
    this.choices.element.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape") return;
      this.open = false;
      this.button.focus();
    });
    this.open = false;
  }

  get open() {
    return !this.choices.element.hidden;
  }

  set open(open) {
    this.choices.element.hidden = !open;
    this.button.setAttribute("aria-expanded", open);
    if (open) this.choices.reveal();
  }

  update(options, chosen) {
    this.choices.update(options, chosen);
    const option = options.find(({ value }) => value === chosen);
    this.#value.textContent = option?.label ?? chosen;
    this.#sample.replaceChildren(...(option?.colors ? [swatch(option.colors)] : []));
  }
}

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
      kind: "chips",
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
      this.#effect.choices.element,
      this.#palette.choices.element,
      el("div", { class: "pair" }, ...Object.values(this.#sliders).map(({ element }) => element)),
    );
  }

  update({ description, light, look, effect }) {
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

function effectOptions({ effects }, light) {
  const offered = effects.filter(({ name }) => light.effects.includes(name));
  const categories = [...new Set(offered.map(({ category }) => category))];
  return [
    { value: NO_EFFECT, label: "Solid colour" },
    ...categories.flatMap((heading) =>
      offered
        .filter(({ category }) => category === heading)
        .map(({ name, description }) => ({ value: name, label: name, hint: description, heading })),
    ),
  ];
}

function paletteOptions({ palettes }, effect) {
  const own = palettes.find(({ name }) => name === effect.palette);
  return [
    { value: OWN_PALETTE, label: OWN_PALETTE, hint: "The effect's own", colors: own?.colors ?? [] },
    ...palettes
      .filter(({ name }) => name !== OWN_PALETTE)
      .map(({ name, colors }) => ({ value: name, label: name, colors })),
  ];
}
