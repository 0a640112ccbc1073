// A button that shows the present choice, and opens a drawer with the others.

import { button, el, icon } from "./dom.js";
import { t } from "./labels.js";
import { Choices, swatch } from "./widgets.js";

// Neither case nor accents count in a search.
const fold = (text) =>
  text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ß", "ss");

export class Picker {
  #value = el("span", { class: "value" });
  #sample = el("span", { class: "sample" });
  #nothing = el("div", { class: "nothing", role: "status" });
  #about = el("div", { class: "hint legend" });
  #legend = el("div", { class: "hint legend" });
  #search;
  #choices;
  #options = [];
  #chosen;

  /** With a `search` prompt, a field narrows the choices by their words and their `aliases`. */
  constructor({ label, kind, search, onPick, onToggle }) {
    this.#choices = new Choices({ label, kind, onPick });
    this.#search = el("input", {
      type: "search",
      placeholder: search,
      "aria-label": search,
      oninput: () => {
        this.#list();
        this.#choices.element.scrollTop = 0;
      },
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
      this.#about,
      this.#legend,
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

  /** `otherwise` is what to show while the choice is none of the options. */
  update(options, chosen, otherwise) {
    [this.#options, this.#chosen] = [options, chosen];
    const option = options.find(({ value }) => value === chosen);
    this.#value.textContent = option?.label ?? otherwise;
    this.#sample.replaceChildren(...(option?.colors ? [swatch(option.colors)] : []));
    if (this.open) this.#list();
  }

  #list() {
    const words = fold(this.#search.value).split(" ");
    const found = this.#options.filter(({ value, label, aliases = [], heading, hint }) => {
      const names = [value, label, ...aliases].map((name) => name.replaceAll(" ", ""));
      const text = fold([...names, heading, hint].join(" "));
      return words.every((word) => text.includes(word));
    });
    this.#choices.update(found, this.#chosen);
    this.#nothing.textContent = found.length ? "" : t("no_match");
    this.#about.textContent = found.find(({ value }) => value === this.#chosen)?.hint ?? "";
    const { warning } = found.find((option) => option.warning) ?? {};
    this.#legend.replaceChildren(...(warning ? [icon("flash-alert"), warning] : []));
  }

  #closeOnEscape(event) {
    if (event.key !== "Escape" || !this.open) return;
    event.stopPropagation(); // a dialog around the card stays open
    this.open = false;
    this.button.focus();
  }
}
