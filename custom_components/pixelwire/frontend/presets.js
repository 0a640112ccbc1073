// Presets and playlists: recall them, save the present look, and rename, copy or delete a preset.

import { CopyTo } from "./copy.js";
import { button, el, icon, iconButton } from "./dom.js";
import { findName, NameField } from "./fields.js";
import { t } from "./labels.js";
import { Choices } from "./widgets.js";

export class Presets {
  #call;
  #view;
  #task; // "save" or "change", while the user is at it
  #changed; // the preset to rename or delete
  #presets = new Choices({
    label: t("presets"),
    kind: "chips",
    onPick: (preset) => {
      if (this.#task === "change") this.#start("change", preset);
      else this.#call("pixelwire.set_look", { preset });
    },
  });
  #playlists = new Choices({
    label: t("playlists"),
    kind: "chips",
    onPick: (name) => {
      const playlist = name === this.#view.wholeLook.playlist ? "off" : name;
      this.#call("pixelwire.set_look", { playlist });
    },
  });
  #toggle = (task) => () => this.#start(this.#task === task ? undefined : task);
  #keep = button({ class: "chip quiet", onclick: this.#toggle("save") }, icon("plus"), t("preset.save"));
  #change = iconButton("playlist-edit", t("preset.change"), this.#toggle("change"));
  #hint = el("div", { class: "hint" }, t("preset.choose"));
  #name = new NameField({ label: t("preset.name"), onSave: (name) => this.#save(name) });
  #delete = iconButton("delete-outline", "", async () => {
    const name = this.#changed;
    if (!confirm(t("ask.delete", { name }))) return;
    if (await this.#call("pixelwire.delete_preset", { name })) this.#start();
  });
  #form = el("div", { class: "pair" }, this.#name.element, this.#delete);
  #copy;
  #older = el("div", { class: "hint" }, t("older"));

  constructor(call, callAny) {
    this.#call = call;
    this.#copy = new CopyTo(callAny);
    this.#change.className = "chip quiet round";
    const tasks = el("span", { class: "tasks" }, this.#keep, this.#change);
    const chips = [this.#playlists.element, this.#presets.element, tasks];
    const row = el("div", { class: "presets" }, ...chips);
    const onkeydown = ({ key }) => key === "Escape" && this.#task && this.#start();
    const below = [this.#hint, this.#form, this.#copy.element, this.#older];
    this.element = el("div", { class: "stack", onkeydown }, row, ...below);
  }

  get unsaved() {
    return Boolean(this.#task);
  }

  update(view) {
    this.#view = view;
    const { presets, playlists, features } = view.description;
    const { preset, playlist } = view.wholeLook;
    if (!presets.includes(this.#changed)) this.#changed = undefined;
    const changing = this.#task === "change" && presets.length > 0;
    const options = (names, symbol) =>
      names.map((name) => ({ value: name, label: name, symbol: symbol(name) }));
    this.#presets.update(
      options(presets, () => (changing ? "pencil-outline" : undefined)),
      changing ? this.#changed : preset,
    );
    this.#playlists.update(
      options(playlists, (name) => (name === playlist ? "stop" : "play")),
      playlist,
    );
    this.#change.hidden = !presets.length;
    this.#change.setAttribute("aria-pressed", changing);
    this.#hint.hidden = !changing || Boolean(this.#changed);
    this.#form.hidden = this.#task !== "save" && !this.#changed;
    this.#name.element.hidden = changing && !features.includes("rename_preset");
    this.#copy.update(view, this.#changed);
    this.#older.hidden = !changing || !view.description.outdated;
    this.#delete.hidden = !changing;
    this.#delete.title = this.#delete.ariaLabel = t("delete", { name: this.#changed });
  }

  #start(task, preset) {
    const opener = this.#task === "change" ? this.#change : this.#keep;
    [this.#task, this.#changed, this.#name.name] = [task, preset, preset ?? ""];
    this.update(this.#view);
    if (task === "save") this.#name.input.focus();
    else if (!task) opener.focus();
  }

  async #save(name) {
    const old = this.#changed;
    const taken = !old && findName(this.#view.description.presets, name);
    if (taken && !confirm(t("ask.replace", { name: taken }))) return;
    const action = old
      ? ["pixelwire.rename_preset", { name: old, new_name: name }]
      : ["pixelwire.save_preset", { name }];
    if (await this.#call(...action)) this.#start();
  }
}
