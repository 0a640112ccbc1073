// Ready looks, the spacing and background of any look, and the pause.

import { ColorRow, paintsOf } from "./colors.js";
import { button, el, icon } from "./dom.js";
import { chip, findName, Stepper } from "./fields.js";
import { categoryName, effectName, t } from "./labels.js";
import { Picker } from "./picker.js";
import { throttled } from "./widgets.js";

const BEADS = 12;
const MAX_SPACING = 1000;
const UNSPACED = ["Painting", "Text"];

export const CALM_STYLES = `
.calm-pause { display: grid; place-items: center; flex: none; width: 42px; height: 50px; border-radius: var(--radius);
  background: var(--well); }
.calm-pause[aria-pressed="true"] { background: var(--chosen); box-shadow: inset 0 0 0 1px var(--accent); }
.pair.calm { flex-direction: row; }
.pair.calm > .picker { flex: 1; }
.pair.calm > .calm-pause { flex: none; }
.drawer > .stack { padding: 10px; }
.drawer > .stack .choices { display: contents; }
.drawer > .stack .chip, .drawer > .chip { align-self: start; }
.drawer > .chip { margin: 8px; }
.looks { grid-template-columns: repeat(auto-fill, minmax(132px, 1fr)); }
.looks button { display: flex; flex-direction: column; gap: 3px; min-width: 0; padding: 6px 6px 4px; border-radius: 9px;
  font-size: 12px; }
.beads { display: flex; justify-content: space-evenly; align-items: center; width: 100%; height: 28px; border-radius: 6px;
  background: #0a0b10; forced-color-adjust: none; }
.beads > * { width: 6px; height: 6px; border-radius: 50%; background: currentColor; box-shadow: 0 0 6px currentColor;
  color: #ffffff14; }
`;

/** A short roof line in a look's colours. A dark pixel has none. */
const beadsOf = ({ colors, size, gap }) =>
  Array.from({ length: BEADS }, (_, at) => {
    const period = size + gap;
    return at % period < size ? colors[Math.floor(at / period) % colors.length] : "";
  });

/** The options of a picker. */
export const readyLooks = ({ hass, description }) =>
  description.ready_looks.map((one) => ({
    value: one.name,
    label: effectName(hass, one.name),
    heading: categoryName(one.category),
    beads: beadsOf(one),
  }));

export class Calm {
  #view;
  #looks;
  #spacing;
  #steppers;
  #background;
  #behind;
  #keep;
  #pause;
  #sent = {}; // by key: the last step, until it is reported

  constructor(call, onToggle) {
    const setLook = (fields) => call("pixelwire.set_look", fields);
    this.#looks = new Picker({
      label: t("ready"),
      kind: "looks",
      onPick: (preset) => setLook({ preset }),
      onToggle,
    });
    this.#keep = chip("plus", t("ready.keep"), () =>
      call("pixelwire.save_preset", { name: effectName(this.#view.hass, this.#view.look.preset) }),
    );
    this.#looks.drawer.append(this.#keep);

    const stepper = (field, label, min) => {
      const send = throttled((value) => setLook({ [field]: value }));
      const onChange = (value) => {
        this.#sent[field] = value;
        send(value);
      };
      return [field, new Stepper({ label, field, min, max: MAX_SPACING, onChange })];
    };
    this.#steppers = [stepper("size", t("spacing.size"), 1), stepper("gap", t("spacing.gap"), 0)];
    this.#background = new ColorRow((background) => setLook({ background }));
    this.#behind = el(
      "div",
      { class: "stack" },
      el("div", { class: "hint" }, t("background")),
      this.#background.element,
      chip("close", t("background.none"), () => setLook({ background: "none" })),
    );
    this.#spacing = new Picker({ label: t("spacing"), kind: "spacing", onToggle });
    const numbers = el("div", { class: "pair" }, ...this.#steppers.map(([, one]) => one.element));
    this.#spacing.drawer.replaceChildren(el("div", { class: "stack" }, numbers, this.#behind));

    this.#pause = button(
      {
        class: "calm-pause",
        title: t("pause"),
        "aria-label": t("pause"),
        onclick: () => setLook({ paused: !this.#view.look.paused }),
      },
      icon("pause"),
    );
    this.pickers = [this.#looks, this.#spacing];
    this.element = el(
      "div",
      { class: "stack" },
      el("div", { class: "pair calm" }, this.#looks.button, this.#spacing.button, this.#pause),
      this.#looks.drawer,
      this.#spacing.drawer,
    );
  }

  update(view) {
    this.#view = view;
    const { description, state, look, effect, segment } = view;
    this.element.hidden = !description.features.includes("calm");
    if (this.element.hidden) return;
    const options = readyLooks(view);
    this.#looks.update(options, look.preset, t("ready.choose"));
    const shown = options.find(({ value }) => value === look.preset);
    const mayKeep = shown && description.whole_strip && !segment;
    this.#keep.hidden = !mayKeep || Boolean(findName(description.presets, shown.label));

    const [size, gap] = [look.size ?? 1, look.gap ?? 0];
    const spaced = size > 1 || gap > 0;
    this.#spacing.update([], undefined, spaced ? t("spacing.is", { size, gap }) : t("spacing.none"));
    this.#spacing.button.hidden = UNSPACED.includes(look.effect);
    if (this.#spacing.button.hidden) this.#spacing.open = false;
    for (const [key, stepper] of this.#steppers) {
      // The report of an earlier step would undo a quick second tap.
      const reported = { size, gap }[key];
      if (!this.#spacing.open || this.#sent[key] === reported) delete this.#sent[key];
      stepper.value = this.#sent[key] ?? reported;
    }
    this.#behind.hidden = !effect || Boolean(effect.length_s); // a sunset ends in the dark
    this.#background.offer(paintsOf(view), state);
    this.#background.show(look.background);

    const moves = effect?.controls.includes("speed") ?? look.effect === "Text";
    this.#pause.hidden = !moves && !look.paused;
    this.#pause.setAttribute("aria-pressed", Boolean(look.paused));
  }
}
