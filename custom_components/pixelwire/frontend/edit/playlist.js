// Builds a playlist from presets and ready looks, or changes one.

import { readyLooks } from "../calm.js";
import { el, iconButton } from "../dom.js";
import { findName, freeName, NameField, Stepper, Switches } from "../fields.js";
import { t } from "../labels.js";
import { Picker } from "../picker.js";
import { Choices } from "../widgets.js";
import { Steps } from "./steps.js";

const NEW = "";
const EMPTY = { presets: [], duration: 30, transition: null, shuffle: false, repeat: true };
const MAX_STEPS = 100;
const WEEK_S = 7 * 24 * 3600;

export class PlaylistTool {
  static symbol = "playlist-play";
  static suits = ({ playlist_details }) => Boolean(playlist_details);

  #call;
  #view;
  #opened = NEW; // the name that the playlist is saved under
  #changes = {}; // not saved yet
  #change = (change) => {
    Object.assign(this.#changes, change);
    this.update(this.#view);
  };
  #playlists = new Choices({
    label: t("playlists"),
    kind: "chips",
    onPick: (name) => {
      if (name === this.#opened) return;
      if (!this.unsaved || confirm(t("ask.discard"))) this.#load(name);
    },
  });
  #steps = new Steps((presets) => this.#change({ presets }));
  #hint = el("div", { class: "hint" });
  #add = (name) => this.#change({ presets: [...this.#draft.presets, name].slice(0, MAX_STEPS) });
  #presets = new Choices({ label: t("presets"), kind: "chips adders", onPick: this.#add });
  #ready = new Picker({
    label: t("ready"),
    kind: "looks",
    onPick: this.#add,
    onToggle: (picker) => (picker.open = !picker.open),
  });
  #times = Object.entries({ duration: 1, transition: 0 }).map(([key, min]) => {
    const onChange = (value) => this.#change({ [key]: value });
    const label = t(`playlist.${key}`);
    return [key, new Stepper({ label, field: key, min, max: WEEK_S, step: "any", onChange })];
  });
  #switches = new Switches({ shuffle: "shuffle-variant", repeat: "repeat" }, this.#change);
  #delete = iconButton("delete-outline", "", () => {
    const name = this.#opened;
    if (confirm(t("ask.delete", { name }))) this.#call("pixelwire.delete_playlist", { name });
  });
  #name = new NameField({ label: t("playlist.name"), onSave: (name) => this.#save(name) });
  #details = el(
    "div",
    { class: "stack" },
    el("div", { class: "pair" }, ...this.#times.map(([, stepper]) => stepper.element)),
    el("div", { class: "actions" }, ...this.#switches.elements, this.#delete),
    this.#name.element,
  );

  constructor(call) {
    this.#call = call;
    const parts = [this.#playlists.element, this.#steps.element, this.#hint, this.#presets.element];
    parts.push(this.#ready.button, this.#ready.drawer, this.#details);
    this.element = el("div", { class: "stack" }, ...parts);
  }

  get unsaved() {
    return Object.keys(this.#changes).length > 0 || this.#name.input.value !== this.#opened;
  }

  get #draft() {
    return { ...EMPTY, ...this.#view.description.playlist_details[this.#opened], ...this.#changes };
  }

  update(view) {
    const { description, wholeLook } = view;
    const { presets, playlists } = description;
    const listed = (one) => one?.description.playlists.includes(this.#opened);
    const deleted = listed(this.#view) && !listed(view);
    this.#view = view;
    if (deleted) return this.#load(findName(playlists, this.#opened) ?? NEW);
    const draft = this.#draft;
    const option = (name) => ({ value: name, label: name });
    const fresh = { value: NEW, label: t("playlist.new"), symbol: "playlist-plus" };
    this.#playlists.update([fresh, ...playlists.map(option)], this.#opened);
    this.#playlists.element.hidden = !playlists.length;
    const ready = readyLooks(view).filter(({ value }) => !findName(presets, value));
    const labelOf = (name) => ready.find(({ value }) => value === name)?.label ?? name;
    const showing = wholeLook.playlist === this.#opened && wholeLook.preset;
    this.#steps.update(draft.presets, showing, labelOf);
    this.#ready.update(ready, undefined, t("ready.choose"));
    this.#ready.button.hidden = !ready.length;
    this.#hint.textContent = presets.length ? t("playlist.hint") : t("playlist.no_presets");
    this.#presets.update(presets.map((name) => ({ ...option(name), symbol: "plus" })));
    this.#presets.element.hidden = !presets.length;
    this.#hint.hidden = !presets.length && ready.length > 0;
    this.#details.hidden = !presets.length && !ready.length;
    for (const [key, stepper] of this.#times) stepper.value = draft[key];
    this.#switches.show(draft);
    this.#delete.hidden = this.#opened === NEW;
    this.#delete.title = this.#delete.ariaLabel = t("delete", { name: this.#opened });
    this.#name.suggestion = this.#opened || freeName(t("playlist"), [...playlists, ...presets]);
    this.#name.ready = draft.presets.length > 0;
  }

  #load(name) {
    [this.#opened, this.#changes, this.#name.name] = [name, {}, name];
    this.update(this.#view);
  }

  /** A new playlist starts at once. A new name renames the playlist. */
  async #save(wanted) {
    const [old, { description, wholeLook }] = [this.#opened, this.#view];
    const taken = findName(description.playlists, wanted);
    if (taken && taken !== old && !confirm(t("ask.replace", { name: taken }))) return;
    const name = taken && taken !== old ? taken : wanted; // its own name may be spelt anew
    const { transition, ...playlist } = this.#draft;
    if (transition !== null) playlist.transition = transition; // or else the strip's own
    if (!(await this.#call("pixelwire.save_playlist", { name, ...playlist }))) return;
    this.#load(name);
    if (taken === old) return;
    if (old !== NEW) await this.#call("pixelwire.delete_playlist", { name: old });
    const plays = old === NEW || old === wholeLook.playlist;
    if (plays) this.#call("pixelwire.set_look", { playlist: name });
  }
}
