// Fields for a name, a number and a yes or no.

import { button, el, icon, iconButton } from "./dom.js";
import { t } from "./labels.js";

const MAX_NAME = 64;

/** The agent matches names in any case. */
export const findName = (names, name) =>
  names.find((one) => one.toLowerCase() === name.toLowerCase());

/** The first of "Palette 1", "Palette 2" and so on that is not taken. */
export function freeName(word, taken) {
  let number = 1;
  while (findName(taken, `${word} ${number}`)) number++;
  return `${word} ${number}`;
}

export class NameField {
  #suggestion = "";
  #save = el("button", { type: "submit" }, t("save"));

  constructor({ label, onSave }) {
    const attributes = { maxlength: MAX_NAME, placeholder: label, "aria-label": label };
    this.input = el("input", { type: "text", required: "", "data-field": "name new_name", ...attributes });
    const onsubmit = (event) => {
      event.preventDefault();
      onSave(this.name);
    };
    const parts = [icon("rename-outline"), this.input, this.#save];
    this.element = el("form", { class: "field", onsubmit }, ...parts);
  }

  get name() {
    return this.input.value.trim() || this.#suggestion;
  }

  set name(name) {
    this.input.value = name;
  }

  /** What an empty field stands for. */
  set suggestion(name) {
    this.input.placeholder = this.#suggestion = name;
    this.input.required = false;
  }

  set ready(ready) {
    this.#save.disabled = !ready;
  }
}

/** A number with buttons for less and more. `onChange` gets only values within its range. */
export class Stepper {
  #input;
  #value;

  constructor({ label, field, min = 1, max, step = 1, onChange }) {
    const change = (wanted) => {
      const value = Math.min(Math.max(step === "any" ? wanted : Math.round(wanted), min), max);
      if (!Number.isNaN(value)) onChange((this.#value = value));
    };
    const settle = () => (this.#input.value = this.#value ?? "");
    const nudge = (by) => () => change((this.#value ?? 0) + by);
    this.#input = el("input", {
      type: "number",
      "data-field": field,
      inputmode: step === "any" ? "decimal" : "numeric",
      min,
      max,
      step,
      required: "",
      placeholder: "–",
      onfocus: () => this.#input.select(),
      oninput: () => change(this.#input.valueAsNumber),
      onblur: settle,
    });
    const buttons = [
      iconButton("minus", t("less", { name: label }), nudge(-1)),
      iconButton("plus", t("more", { name: label }), nudge(1)),
    ];
    for (const one of buttons) {
      one.tabIndex = -1; // the arrow keys do the same
      one.addEventListener("click", settle);
    }
    const lines = el("label", { class: "lines" }, el("span", { class: "caption" }, label));
    lines.append(this.#input);
    this.element = el("div", { class: "stepper" }, buttons[0], lines, buttons[1]);
  }

  set hidden(hidden) {
    this.element.hidden = this.#input.disabled = hidden; // or its form would still require it
  }

  get value() {
    return this.#value;
  }

  set value(value) {
    this.#value = value;
    if (!this.#input.matches(":focus")) this.#input.value = value ?? "";
  }
}

export const chip = (symbol, label, onclick) =>
  button({ class: "chip", onclick }, icon(symbol), el("span", { class: "label" }, label));

/** Chips that each switch one key of an object. `symbols` has an icon for each key. */
export class Switches {
  #chips;

  constructor(symbols, onChange) {
    this.#chips = Object.entries(symbols).map(([key, symbol]) => {
      const flip = () => onChange({ [key]: element.getAttribute("aria-pressed") !== "true" });
      const element = chip(symbol, t(`switch.${key}`), flip);
      return [key, element];
    });
    this.elements = this.#chips.map(([, element]) => element);
  }

  show(values) {
    for (const [key, one] of this.#chips) one.setAttribute("aria-pressed", Boolean(values[key]));
  }
}
