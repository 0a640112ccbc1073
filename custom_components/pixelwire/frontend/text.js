// The line of text that a matrix shows.

import { el } from "./dom.js";
import { t } from "./labels.js";

const MAX_TEXT = 255;

export class TextField {
  #input = el("input", {
    type: "text",
    "data-field": "text",
    maxlength: MAX_TEXT,
    placeholder: t("text"),
    "aria-label": t("text"),
  });
  #reported;

  constructor(call) {
    const onsubmit = (event) => {
      event.preventDefault();
      call("pixelwire.set_look", { text: this.#input.value });
    };
    const submit = el("button", { type: "submit" }, t("text.show"));
    this.element = el("form", { class: "field", onsubmit }, this.#input, submit);
  }

  get unsaved() {
    return this.#input.value !== (this.#reported ?? "");
  }

  update({ look }) {
    const text = look.text ?? "";
    if (text !== this.#reported) this.#input.value = this.#reported = text;
  }
}
