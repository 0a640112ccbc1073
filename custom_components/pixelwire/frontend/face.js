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
import { Refusal } from "./refusal.js";
import { litSegments, timersOf, withSharedEffect } from "./summary.js";
import { TextField } from "./text.js";
import { Choices, Slider } from "./widgets.js";

export const isAvailable = (state) => ["on", "off"].includes(state?.state);

export class Face {
  #given; // what `update` last got
  #selected; // the entity id of a segment, or of the whole light
  #target; // the same, or the whole light's while the tool in hand knows no segments
  #editing = false;

  /** Acts on the selected light. Returns whether it worked, or with `ask` the action's answer. */
  #call = async (action, data = {}, entity_id = this.#target, ask = false) => {
    const { hass } = this.#given;
    try {
      // The card shows a failure beside its cause, so Home Assistant need not.
      const result = await hass.callService(...action.split("."), data, { entity_id }, false, ask);
      this.#refusal.clear();
      return ask ? result.response : true;
    } catch (failure) {
      await this.#refusal.show(hass, failure);
      return false;
    }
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
    presets: new Presets(this.#callWhole, this.#call),
  };
  #older = el("div", { class: "hint" }, t("older"));
  #controls = el(
    "fieldset",
    { class: "stack" },
    this.#editor.tabs,
    ...Object.values(this.#parts).map((part) => part.element),
    this.#editor.element,
    this.#older,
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
  #refusal = new Refusal(this.element);

  /** Whether the user is in the middle of something that only this face knows. */
  get busy() {
    return this.#editing || this.#parts.presets.unsaved || this.#parts.text.unsaved;
  }

  update(given) {
    this.#given = given;
    this.#render();
  }

  #switchMode() {
    this.#editing = !this.#editing || !this.#editor.close();
    this.#render();
  }

  #select(entity) {
    if (entity !== this.#target && this.#editor.mayChangeLight()) this.#selected = entity;
    this.#render();
  }

  #tap(index) {
    if (this.#parts.segments.element.hidden) return;
    const [whole, ...segments] = this.#given.description.lights;
    const segment = segments.find((light) => covers(light, index));
    this.#select((segment && segment.entity_id !== this.#target ? segment : whole).entity_id);
  }

  #render() {
    const { hass, config, description, looks, problem } = this.#given;
    const [{ states }, { entity, name, hide }] = [hass, config];
    const ready = Boolean(description && states[entity]);
    const editable = ready && !hide.includes("edit") && this.#editor.offer(description);
    if (ready && !editable) this.#editing = false;
    const lights = description?.lights.filter((one) => states[one.entity_id]) ?? [];
    const selectable = !this.#editing || this.#editor.actsOnSegments ? lights : [];
    const segment = selectable.slice(1).find((one) => one.entity_id === this.#selected);
    this.#target = segment?.entity_id ?? entity;
    const lit = segment ? [] : litSegments(lights.slice(1), states, looks);
    const look = withSharedEffect(looks[this.#target] ?? {}, lit);
    const state = states[this.#target];
    const view = {
      hass,
      description,
      title: name || states[entity]?.attributes.friendly_name || entity,
      segment,
      light: segment ?? lights[0],
      state,
      look,
      lit,
      timers: state?.state === "on" ? timersOf(this.#target, look, lit) : [],
      effect: description?.effects.find((effect) => effect.name === look.effect),
      wholeLook: looks[entity] ?? {},
      overlays: Object.values(looks).flatMap((one) => one.overlays),
    };

    this.#notice.textContent =
      problem?.code === "not_found" ? t("not_found", { entity }) : (problem?.message ?? "");
    this.#notice.hidden = !problem;
    this.picture.element.hidden = Boolean(problem);
    this.#older.hidden = !(this.#editing && description?.outdated);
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
