// The presets and ready looks of a playlist, in an order that a drag or the arrow keys change.

import { el, holdTouch, iconButton } from "../dom.js";
import { t } from "../labels.js";

const STEPS = { ArrowUp: -1, ArrowDown: 1 };

export class Steps {
  element = el("ol", { class: "steps", "aria-label": t("playlist.order") });
  #names = [];
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** Marks the steps with the preset that is `showing`. */
  update(names, showing, labelOf) {
    if (names !== this.#names) {
      this.element.replaceChildren(...names.map((name, at) => this.#row(labelOf(name), at)));
    }
    this.#names = names;
    for (const [at, row] of [...this.element.children].entries()) {
      row.ariaCurrent = names[at] === showing;
    }
  }

  #row(name, at) {
    const grip = iconButton("drag-horizontal-variant", t("playlist.move", { name }));
    grip.classList.add("grip");
    holdTouch(grip);
    grip.addEventListener("pointerdown", (event) => this.#drag(event, at));
    grip.addEventListener("keydown", (event) => {
      if (!STEPS[event.key]) return;
      event.preventDefault();
      this.#move(at, this.#within(at + STEPS[event.key]));
    });
    const remove = iconButton("close", t("remove", { name }), () => {
      this.#onChange(this.#names.filter((_, other) => other !== at));
      this.#focus(this.#within(at));
    });
    return el("li", {}, grip, el("span", { class: "label" }, name), remove);
  }

  #within = (at) => Math.min(Math.max(at, 0), this.#names.length - 1);

  #focus(at) {
    this.element.children[at]?.firstChild.focus();
  }

  #move(from, to) {
    const names = [...this.#names];
    names.splice(to, 0, ...names.splice(from, 1));
    this.#onChange(names);
    this.#focus(to);
  }

  #drag({ currentTarget: grip, pointerId, pageY }, from) {
    const rows = [...this.element.children];
    if (rows.length < 2) return;
    const pitch = rows[1].offsetTop - rows[0].offsetTop;
    let to = from;
    rows[from].classList.add("lifted");
    grip.setPointerCapture(pointerId);
    grip.onpointermove = (event) => {
      const place = this.#within(from + (event.pageY - pageY) / pitch);
      to = Math.round(place);
      for (const [at, row] of rows.entries()) {
        const aside = (at >= to && at < from) - (at <= to && at > from);
        row.style.translate = `0 ${(at === from ? place - from : aside) * pitch}px`;
      }
    };
    grip.onlostpointercapture = () => this.#move(from, to); // which builds the rows anew
  }
}
