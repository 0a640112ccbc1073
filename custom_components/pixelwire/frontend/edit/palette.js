// Two or more colours for an effect: for the moment, or saved as a palette.

import { colorName, ColorRow, paintsOf } from "../colors.js";
import { button, el, icon, iconButton } from "../dom.js";
import { effectOptions, effectPicker, MIXED_PALETTE } from "../effects.js";
import { findName, freeName, NameField } from "../fields.js";
import { t } from "../labels.js";
import { Choices, swatch } from "../widgets.js";

const MAX_COLORS = 64;
const PLAIN_EFFECT = "Gradient"; // for a light whose look has no use for a palette
const usesPalette = (effect) => effect?.controls.includes("palette");

export class PaletteTool {
  static symbol = "palette-outline";
  static actsOnSegments = true;
  static suits = ({ features }) => features.includes("colors");

  isForLight = true;
  question = t("ask.leave_blend");
  #call;
  #view;
  #colors = [];
  #mixed = false; // since the blend was opened or saved
  #blend = el("div", { class: "blend" });
  #row = new ColorRow((color) => this.#mix([...this.#colors, color].slice(0, MAX_COLORS)));
  #effect = effectPicker(
    (effect) => this.#call("pixelwire.set_look", { effect }),
    (picker) => (picker.open = !picker.open),
  );
  #name = new NameField({ label: t("palette.name"), onSave: (name) => this.#save(name) });
  #saved = new Choices({
    label: t("palette.saved"),
    kind: "chips",
    onPick: (palette) => this.#show({ palette }),
  });
  #delete = iconButton("delete-outline", "", () => {
    const name = this.#view.look.palette;
    if (confirm(t("ask.delete", { name }))) this.#call("pixelwire.delete_palette", { name });
  });
  #shelf = el("div", { class: "presets" }, this.#saved.element, this.#delete);

  constructor(call) {
    this.#call = call;
    const parts = [this.#blend, this.#row.element, this.#effect.button, this.#effect.drawer];
    this.element = el("div", { class: "stack" }, ...parts, this.#name.element, this.#shelf);
  }

  get unsaved() {
    return this.#mixed && this.#colors.length > 0 && !this.#name.element.hidden;
  }

  update(view) {
    const { description, look, effect } = view;
    if (!this.#view) this.#lay(look.palette === MIXED_PALETTE ? look.colors : []);
    this.#view = view;
    this.#row.offer(paintsOf(view), view.state);
    this.#effect.button.hidden = !usesPalette(effect);
    if (this.#effect.button.hidden) this.#effect.open = false;
    this.#effect.update(effectOptions(view, usesPalette), look.effect);

    const saved = description.palettes.filter((palette) => palette.saved);
    this.#name.element.hidden = !description.features.includes("palettes");
    this.#name.suggestion = freeName(t("palette"), description.palettes.map(({ name }) => name));
    this.#shelf.hidden = !saved.length;
    const option = ({ name, colors }) => ({ value: name, label: name, colors });
    this.#saved.update(saved.map(option), look.palette);
    this.#delete.hidden = !saved.some(({ name }) => name === look.palette);
    this.#delete.title = this.#delete.ariaLabel = t("delete", { name: look.palette });
  }

  #lay(colors) {
    this.#colors = colors;
    this.#name.ready = colors.length > 1;
    const stop = (color, at) => {
      const label = t("remove", { name: colorName(color) });
      const onclick = () => {
        this.#mix(colors.filter((_, other) => other !== at));
        (this.#blend.querySelector("button") ?? this.#row.element.querySelector("button")).focus();
      };
      const attributes = { class: "stop", title: label, "aria-label": label, onclick };
      return button(attributes, swatch([color]), icon("close"));
    };
    const hint = colors.length < 2 ? [el("span", { class: "hint" }, t("palette.hint"))] : [];
    this.#blend.replaceChildren(swatch(hint.length ? [] : colors), ...colors.map(stop), ...hint);
  }

  #mix(colors) {
    this.#mixed = true;
    this.#lay(colors);
    if (colors.length > 1) this.#show({ colors });
  }

  /** Shows a palette. A light or segment whose effect uses none gets an effect that does. */
  async #show(change) {
    const { description, look, lit } = this.#view;
    const isPlain = (one) => !usesPalette(description.effects.find(({ name }) => name === one.effect));
    const plain = lit.filter((one) => isPlain(one.look)).map(({ entity_id }) => entity_id);
    const withEffect = { ...change, effect: PLAIN_EFFECT };
    const allPlain = lit.length ? plain.length === description.lights.length - 1 : isPlain(look);
    if (allPlain) return this.#call("pixelwire.set_look", withEffect);
    const done = await this.#call("pixelwire.set_look", change);
    if (done && plain.length) this.#call("pixelwire.set_look", withEffect, plain);
  }

  async #save(wanted) {
    const saved = this.#view.description.palettes.filter((palette) => palette.saved);
    const taken = findName(saved.map(({ name }) => name), wanted);
    if (taken && !confirm(t("ask.replace", { name: taken }))) return;
    const name = taken ?? wanted;
    if (!(await this.#call("pixelwire.save_palette", { name, colors: this.#colors }))) return;
    this.#name.name = "";
    this.#lay([]);
    this.#show({ palette: name });
  }
}
