// Presets and playlists: recall them, save the present look, delete a preset.

import { button, el, icon } from "./dom.js";
import { Choices } from "./widgets.js";

const MAX_NAME = 64;

export class Presets {
  #presets;
  #playlists;
  #add;
  #remove;
  #form;
  #name = el("input", {
    type: "text",
    maxlength: MAX_NAME,
    required: "",
    placeholder: "Name this look",
    "aria-label": "Name of the preset",
  });
  #now = {};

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
    this.#add = button(
      { class: "chip quiet", onclick: () => this.#ask(this.#form.hidden) },
      icon("plus"),
      "Save look",
    );
    this.#remove = button(
      {
        class: "chip quiet",
        onclick: () => {
          const name = this.#now.preset;
          if (confirm(`Delete the preset "${name}"?`)) call("pixelwire.delete_preset", { name });
        },
      },
      icon("delete-outline"),
      "Delete",
    );
    this.#form = el(
      "form",
      {
        class: "field",
        hidden: "",
        onkeydown: ({ key }) => key === "Escape" && this.#ask(false),
        onsubmit: async (event) => {
          event.preventDefault();
          if (await call("pixelwire.save_preset", { name: this.#name.value })) this.#ask(false);
        },
      },
      this.#name,
      el("button", { type: "submit" }, "Save"),
    );
    const lists = [this.#presets.element, this.#playlists.element];
    const row = el("div", { class: "presets" }, ...lists, this.#add, this.#remove);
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
    this.#remove.hidden = !preset || Boolean(playlist);
    this.#add.hidden = !this.#remove.hidden;
  }

  #ask(open) {
    this.#form.hidden = !open;
    this.#name.value = "";
    (open ? this.#name : this.#add.hidden ? this.#remove : this.#add).focus();
  }
}
