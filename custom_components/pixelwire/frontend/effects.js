// The effect and palette pickers, and the sliders that the running effect has.

import { Calm } from "./calm.js";
import { el, icon } from "./dom.js";
import { chip } from "./fields.js";
import { canFlash } from "./flashing.js";
import { categoryName, effectName, paletteName, t, wordsFor } from "./labels.js";
import { Picker } from "./picker.js";
import { lookLike, MIXED } from "./summary.js";
import { Slider } from "./widgets.js";

const NO_EFFECT = "off";
const OWN_PALETTE = "Default";
export const MIXED_PALETTE = "Custom"; // the colours that were picked for the moment

export const effectPicker = (onPick, onToggle) =>
  new Picker({ label: t("effect"), kind: "effects", search: t("effect.search"), onPick, onToggle });

export class Effects {
  #effect;
  #palette;
  #sliders;
  #calm;
  #flashes = el("div", { class: "hint", role: "status" }, icon("flash-alert"), t("effect.flashes"));
  #even;
  #model; // the segment that the others can be made like

  constructor(call) {
    const onToggle = (picked) => {
      for (const picker of [this.#effect, this.#palette, ...this.#calm.pickers]) {
        picker.open = picker === picked && !picker.open;
      }
    };
    this.#calm = new Calm(call, onToggle);
    const setLook = (key) => (value) => call("pixelwire.set_look", { [key]: value });
    this.#effect = effectPicker((effect) => call("light.turn_on", { effect }), onToggle);
    this.#palette = new Picker({
      label: t("palette"),
      kind: "swatches",
      search: t("palette.search"),
      onPick: setLook("palette"),
      onToggle,
    });
    this.#sliders = {
      speed: new Slider({ label: t("speed"), symbol: "speedometer", onInput: setLook("speed") }),
      intensity: new Slider({
        label: t("intensity"),
        symbol: "waves",
        onInput: setLook("intensity"),
      }),
    };
    this.#even = chip("equal", "", () => call("pixelwire.set_look", lookLike(this.#model)));
    this.#even.classList.add("quiet", "even");
    this.element = el(
      "div",
      { class: "stack" },
      el("div", { class: "pair" }, this.#effect.button, this.#palette.button),
      this.#effect.drawer,
      this.#palette.drawer,
      el("div", { class: "pair" }, ...Object.values(this.#sliders).map(({ element }) => element)),
      this.#flashes,
      this.#calm.element,
      this.#even,
    );
  }

  update(view) {
    const { hass, state, look, effect, wholeLook, lit } = view;
    const { rgb_color } = state.attributes;
    if (rgb_color) this.element.style.setProperty("--tint", `rgb(${rgb_color.join(" ")})`);
    const solid = { value: NO_EFFECT, label: t("effect.none"), colors: [] };
    const chosen = look.effect ?? NO_EFFECT;
    this.#effect.update([solid, ...effectOptions(view)], chosen, effectName(hass, chosen));

    const controls = effect?.controls ?? builtInControls(look.effect);
    this.#palette.button.hidden = !controls.includes("palette");
    if (this.#palette.button.hidden) this.#palette.open = false;
    else this.#palette.update(paletteOptions(view), look.palette, look.palette);

    for (const [key, slider] of Object.entries(this.#sliders)) {
      slider.element.hidden = !controls.includes(key);
      slider.value = look[key] ?? 50;
    }
    this.#calm.update(view);
    this.#flashes.hidden = state.state !== "on" || ![view, ...lit].some((one) => flashes(view, one));
    [this.#model] = lit;
    this.#even.hidden = !this.#model || wholeLook.effect !== MIXED || Boolean(wholeLook.playlist);
    this.#even.lastChild.textContent = t("even_out", { name: this.#model?.name });
  }
}

const flashes = ({ description }, { look }) =>
  canFlash(description.effects.find(({ name }) => name === look.effect), look);

// Scrolling text is not in the list of effects, but it has a speed.
const builtInControls = (name) => (name === "Text" ? ["speed"] : []);

/** By category, first those made for the light's shape. Each has the colours that it opens with. */
export function effectOptions({ hass, description, light, look }, wanted = () => true) {
  const { effects, palettes, grid } = description;
  const offered = effects.filter((effect) => light.effects.includes(effect.name) && wanted(effect));
  const shape = grid ? "matrix" : light.ring && "ring";
  const categories = [...new Set([shape, ...offered.map(({ category }) => category)])];
  const option = (effect) => ({
    value: effect.name,
    label: effectName(hass, effect.name),
    ...wordsFor(effect),
    heading: categoryName(effect.category),
    colors: effect.controls.includes("color") ? [] : colorsOf(palettes, effect.palette),
    warning: canFlash(effect, look) ? t("effect.flashes") : undefined,
  });
  return categories.flatMap((one) => offered.filter(({ category }) => category === one).map(option));
}

const colorsOf = (palettes, wanted) => palettes.find(({ name }) => name === wanted)?.colors ?? [];

function paletteOptions({ hass, description: { palettes }, look, effect }) {
  const own = colorsOf(palettes, effect.palette);
  const mixed = { value: MIXED_PALETTE, label: t("palette.custom"), colors: look.colors };
  return [
    { value: OWN_PALETTE, label: t("palette.default"), hint: t("palette.own"), colors: own },
    ...(look.colors.length ? [mixed] : []),
    ...palettes
      .filter(({ name }) => name !== OWN_PALETTE)
      .map(({ name, colors }) => ({ value: name, label: paletteName(hass, name), colors })),
  ];
}
