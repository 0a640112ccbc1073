// What the card shows: the header, the picture, and under it the everyday controls or the editor.

import { Colors, hasOneWhite } from "./colors.js";
import { el } from "./dom.js";
import { Editor } from "./edit/editor.js";
import { Effects } from "./effects.js";
import { Header } from "./header.js";
import { t } from "./labels.js";
import { covers } from "./layout.js";
import { Picture } from "./picture.js";
import { Presets } from "./presets.js";
import { TextField } from "./text.js";
import { Choices, Slider } from "./widgets.js";

export const isAvailable = (state) => ["on", "off"].includes(state?.state);

/** The agent's own words where it refused, less the path of the key. */
const causeOf = (failure) =>
  failure.translation_placeholders?.cause?.replace(/^settings\S*: /, "") ??
  (failure.error ?? failure).message; // a lost connection wraps its error

export class Face {
  #given; // what `update` last got
  #selected; // the entity id of a segment
  #editing = false;

  #perform = (action, data = {}, entity_id = this.#selected ?? this.#given.config.entity) =>
    // The editor shows an error beside its cause, so Home Assistant need not.
    this.#given.hass.callService(...action.split("."), data, { entity_id }, !this.#editing);

  /** Acts on the selected light, and says whether it worked. */
  #call = async (...call) => {
    const error = await this.#perform(...call).then(() => undefined, causeOf);
    this.#editor.error = error;
    return !error;
  };
  #callWhole = (action, data) => this.#call(action, data, this.#given.config.entity);

  picture = new Picture((index) => this.#tap(index));
  #header = new Header(this.#call, this.#callWhole, () => this.#switchMode());
  #notice = el("div", { class: "notice", role: "status" });
  #editor = new Editor(this.#call, this.picture, () => this.#render());
  #parts = {
    segments: new Choices({ label: t("segments"), kind: "tabs", onPick: (id) => this.#select(id) }),
    brightness: new Slider({
      label: t("brightness"),
      symbol: "brightness-6",
      min: 1,
      onInput: (brightness_pct) => this.#call("light.turn_on", { brightness_pct }),
    }),
    color: new Colors(this.#call),
    effects: new Effects(this.#call),
    text: new TextField(this.#call),
    presets: new Presets(this.#callWhole),
  };
  #controls = el(
    "fieldset",
    { class: "stack" },
    this.#editor.tabs,
    ...Object.values(this.#parts).map((part) => part.element),
    this.#editor.element,
  );
  element = el(
    "div",
    { class: "stack body" },
    this.#header.element,
    this.#notice,
    this.picture.element,
    this.picture.turner,
    this.#controls,
  );

  update(given) {
    this.#given = given;
    this.#render();
  }

  #switchMode() {
    this.#editing = !this.#editing || !this.#editor.close();
    this.#render();
  }

  #select(entity) {
    this.#selected = entity === this.#given.config.entity ? undefined : entity;
    this.#render();
  }

  #tap(index) {
    if (this.#parts.segments.element.hidden) return;
    const [whole, ...segments] = this.#given.description.lights;
    const segment = segments.find((light) => covers(light, index));
    this.#select((segment && segment.entity_id !== this.#selected ? segment : whole).entity_id);
  }

  #render() {
    const { hass, config, description, looks, problem } = this.#given;
    const [{ states }, { entity, name, hide }] = [hass, config];
    const ready = Boolean(description && states[entity]);
    const editable = ready && !hide.includes("edit") && this.#editor.offer(description);
    if (ready && !editable) this.#editing = false;
    const lights = description?.lights.filter((one) => states[one.entity_id]) ?? [];
    const selectable = !this.#editing || this.#editor.actsOnSegments ? lights : [];
    const segment = selectable.find((one) => one.entity_id === this.#selected);
    if (!segment) this.#selected = undefined;
    const look = looks[this.#selected ?? entity] ?? {};
    const view = {
      hass,
      description,
      title: name || states[entity]?.attributes.friendly_name || entity,
      segment,
      light: segment ?? lights[0],
      state: states[this.#selected ?? entity],
      look,
      effect: description?.effects.find((effect) => effect.name === look.effect),
      wholeLook: looks[entity] ?? {},
      overlays: Object.values(looks).flatMap((one) => one.overlays),
    };

    this.#notice.textContent =
      problem?.code === "not_found" ? t("not_found", { entity }) : (problem?.message ?? "");
    this.#notice.hidden = !problem;
    this.picture.element.hidden = Boolean(problem);
    this.#controls.hidden = !ready;
    this.#controls.disabled = !isAvailable(states[entity]);
    if (!ready || this.#controls.disabled) this.picture.show();
    if (ready) {
      this.picture.describe(description, this.#editing);
      this.picture.element.setAttribute("aria-label", t("picture", { name: view.title }));
      this.picture.select(segment);
      this.#renderControls(selectable, view);
      this.#editor.update(this.#editing ? view : undefined);
    }
    // A card with every control hidden is for looking at.
    this.#header.update(view, editable && !this.#controls.hidden, this.#editing);
  }

  #renderControls(lights, view) {
    const { description, segment, light, state } = view;
    const { segments, brightness, ...others } = this.#parts;
    segments.update(
      lights.map((one, index) => ({ value: one.entity_id, label: index ? one.name : t("all") })),
      light.entity_id,
    );
    const level = state.attributes.brightness;
    brightness.value = level ? Math.max(Math.round(level / 2.55), 1) : 0;
    for (const part of Object.values(others)) part.update(view);

    const absent = {
      segments: lights.length < 2,
      color: hasOneWhite(state),
      text: !description.grid || !description.whole_strip || segment,
      presets: !description.whole_strip,
    };
    for (const [name, { element }] of Object.entries(this.#parts)) {
      const edited = this.#editing && name !== "segments";
      element.hidden = edited || this.#given.config.hide.includes(name) || Boolean(absent[name]);
    }
    this.#controls.hidden =
      !this.#editing && Object.values(this.#parts).every((part) => part.element.hidden);
    this.picture.element.classList.toggle("tappable", !segments.element.hidden);
  }
}
