// A button that shows the present choice, and opens a drawer with the others.

import { button, el, icon } from "./dom.js";
import { Choices, swatch } from "./widgets.js";

export class Picker {
  #value = el("span", { class: "value" });
  #sample = el("span", { class: "sample" });
  #nothing = el("div", { class: "nothing", role: "status" });
  #search;
  #choices;
  #options = [];
  #chosen;

  /** With a `search` prompt, the drawer has a field that narrows the choices. */
  constructor({ label, kind, search, onPick, onToggle }) {
    this.#choices = new Choices({ label: `${label}s`, kind, onPick });
    this.#search = el("input", {
      type: "search",
      placeholder: search,
      "aria-label": search,
      oninput: () => this.#list(),
    });
    this.button = button(
      { class: `picker for-${kind}`, onclick: () => onToggle(this) },
      el("span", { class: "lines" }, el("span", { class: "caption" }, label), " ", this.#value),
      this.#sample,
      icon("chevron-down"),
    );
    this.drawer = el(
      "div",
      { class: "drawer" },
      search && el("label", { class: "search" }, icon("magnify"), this.#search),
      this.#choices.element,
      this.#nothing,
    );
    for (const element of [this.button, this.drawer]) {
      element.addEventListener("keydown", (event) => this.#closeOnEscape(event));
    }
    this.open = false;
  }

  get open() {
    return !this.drawer.hidden;
  }

  set open(open) {
    this.drawer.hidden = !open;
    this.button.setAttribute("aria-expanded", open);
    if (!open) return;
    this.#search.value = "";
    this.#list();
    this.#choices.reveal();
  }

  update(options, chosen) {
    [this.#options, this.#chosen] = [options, chosen];
    const option = options.find(({ value }) => value === chosen);
    this.#value.textContent = option?.label ?? chosen;
    this.#sample.replaceChildren(...(option?.colors ? [swatch(option.colors)] : []));
    if (this.open) this.#list();
  }

  #list() {
    const words = this.#search.value.toLowerCase().split(" ");
    const found = this.#options.filter(({ label, heading, hint }) => {
      const text = [label, heading, hint].join(" ").toLowerCase();
      return words.every((word) => text.includes(word));
    });
    this.#choices.update(found, this.#chosen);
    this.#nothing.textContent = found.length ? "" : "Nothing matches.";
  }

  #closeOnEscape(event) {
    if (event.key !== "Escape" || !this.open) return;
    event.stopPropagation(); // a dialog around the card stays open
    this.open = false;
    this.button.focus();
  }
}
