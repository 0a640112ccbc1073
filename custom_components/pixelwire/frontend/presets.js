// Presets and playlists: recall them, save the present look, delete a preset.

import { button, el, icon } from "./dom.js";
import { Choices } from "./widgets.js";

const MAX_NAME = 64;

export class Presets {
  #presets;
  #playlists;
  #keep; // saves the look, or deletes the preset that it equals
  #form;
  #name = el("input", {
    type: "text",
    maxlength: MAX_NAME,
    required: "",
    placeholder: "Name this look",
    "aria-label": "Name of the preset",
  });
  #now = {};
  #names = [];

  constructor(call) {
    this.#presets = new Choices({
      label: "Presets",
      kind: "chips",
      onPick: (preset) => call("pixelwire.set_look", { preset }),
    });
    this.#playlists = new Choices({
      label: "Playlists",
      kind: "chips",
      onPick: (name) =>
        call("pixelwire.set_look", { playlist: name === this.#now.playlist ? "off" : name }),
    });
    this.#keep = button({
      class: "chip quiet",
      onclick: () => {
        const name = this.#deletable;
        if (!name) this.#ask(this.#form.hidden);
        else if (confirm(`Delete the preset "${name}"?`)) call("pixelwire.delete_preset", { name });
      },
    });
    this.#form = el(
      "form",
      {
        class: "field",
        hidden: "",
        onkeydown: ({ key }) => key === "Escape" && this.#ask(false),
        onsubmit: async (event) => {
          event.preventDefault();
          const name = this.#name.value.trim();
          const taken = this.#names.find((one) => one.toLowerCase() === name.toLowerCase());
          if (taken && !confirm(`Replace the preset "${taken}"?`)) return;
          if (await call("pixelwire.save_preset", { name })) this.#ask(false);
        },
      },
      this.#name,
      el("button", { type: "submit" }, "Save"),
    );
    const chips = [this.#playlists.element, this.#presets.element, this.#keep];
    const row = el("div", { class: "presets" }, ...chips);
    this.element = el("div", { class: "stack" }, row, this.#form);
  }

  update({ description, wholeLook }) {
    const { preset, playlist } = (this.#now = wholeLook);
    const options = (names, symbol) =>
      names.map((name) => ({ value: name, label: name, symbol: symbol?.(name) }));
    this.#presets.update(options(description.presets), preset);
    this.#playlists.update(
      options(description.playlists, (name) => (name === playlist ? "stop" : "play")),
      playlist,
    );
    this.#names = description.presets;
    const label = this.#deletable ? `Delete ${preset}` : "Save look";
    if (label === this.#keep.title) return;
    this.#keep.title = this.#keep.ariaLabel = label;
    this.#keep.replaceChildren(
      ...(this.#deletable ? [icon("delete-outline")] : [icon("plus"), label]),
    );
    this.#keep.classList.toggle("round", Boolean(this.#deletable));
  }

  get #deletable() {
    return this.#now.playlist ? undefined : this.#now.preset;
  }

  #ask(open) {
    this.#form.hidden = !open;
    this.#name.value = "";
    (open ? this.#name : this.#keep).focus();
  }
}
