// Makes, resizes, names and deletes segments. One at a time is a draft, until it is saved.

import { el, iconButton } from "../dom.js";
import { chip, freeName, NameField, Stepper, Switches } from "../fields.js";
import { t } from "../labels.js";
import { covers } from "../layout.js";
import { Choices } from "../widgets.js";
import { drawSegments, handles } from "./marks.js";
import { between, end, gaps, inOrder, longest, MAX_PIXELS } from "./ranges.js";
import { mayLose, shortened, without } from "./ranges.js";

const NEW = "";

export class SegmentsTool {
  static symbol = "content-cut";
  static suits = ({ settings }) => Boolean(settings);

  #call;
  #redraw;
  #view;
  #draft; // a new one has the id NEW
  #length; // as the user gave it; the draft's is cut off where the strip ends
  #gesture;
  #change = (change) => {
    const { pixels } = this.#view.description;
    const draft = (this.#draft = { ...this.#draft, ...change });
    draft.start = Math.min(draft.start, pixels - 1);
    this.#length = change.pixels ?? this.#length;
    draft.pixels = Math.min(this.#length, pixels - draft.start);
    this.update(this.#view);
  };
  #choices = new Choices({
    label: t("segments"),
    kind: "chips",
    onPick: (id) => {
      if (id === this.#draft?.id || !this.#mayDrop()) return;
      this.#edit(this.#saved.find((one) => one.id === id) ?? { id, ...this.#room() });
    },
  });
  #hint = el("div", { class: "hint", role: "status" });
  #cancel = chip("close", t("cancel"), () => this.#edit(undefined));
  #numbers = Object.entries({ start: 0, pixels: 1 }).map(([key, min]) => {
    const onChange = (value) => this.#change({ [key]: value });
    const label = t(`segment.${key}`);
    return [key, new Stepper({ label, field: key, min, max: MAX_PIXELS, onChange })];
  });
  #switches = new Switches(
    { reverse: "swap-horizontal", mirror: "flip-horizontal", ring: "circle-outline" },
    this.#change,
  );
  #delete = iconButton("delete-outline", "", () => this.#save(this.#others));
  #name = new NameField({ label: t("segment.name"), onSave: () => this.#save(this.#result()) });
  #form = el(
    "div",
    { class: "stack" },
    el("div", { class: "pair" }, ...this.#numbers.map(([, stepper]) => stepper.element)),
    el("div", { class: "actions" }, ...this.#switches.elements, this.#delete),
    this.#name.element,
  );

  constructor(call, redraw) {
    [this.#call, this.#redraw] = [call, redraw];
    this.#name.input.addEventListener("input", redraw);
    const line = el("div", { class: "line" }, this.#hint, this.#cancel);
    this.element = el("div", { class: "stack" }, this.#choices.element, line, this.#form);
  }

  get unsaved() {
    return JSON.stringify(inOrder(this.#result())) !== JSON.stringify(inOrder(this.#saved));
  }

  get #saved() {
    return this.#view.description.settings.segments;
  }

  get #others() {
    return this.#saved.filter(({ id }) => id !== this.#draft?.id);
  }

  /** The segments as they would be with the draft, which takes its pixels from the others. */
  #result() {
    if (!this.#draft) return this.#saved;
    const draft = { ...this.#draft, name: this.#name.name };
    return inOrder([...without(this.#others, draft), draft]);
  }

  update(view) {
    this.#view = view;
    const [draft, saved] = [this.#draft, inOrder(this.#saved)];
    if (draft && end(draft) > view.description.pixels) return this.#edit(undefined);
    const fresh = { value: NEW, label: t("segment.new"), symbol: "plus" };
    const options = saved.map(({ id, name }) => ({ value: id, label: name }));
    this.#choices.update([...options, fresh], draft?.id);
    this.#form.hidden = this.#cancel.hidden = !draft;
    this.#hint.textContent = draft
      ? shortened(this.#others, this.#result()) || t("segment.resize")
      : t("segment.hint");
    if (draft) {
      for (const [key, stepper] of this.#numbers) stepper.value = draft[key];
      this.#switches.show(draft);
      this.#name.suggestion = draft.name ?? freeName(t("segment"), saved.map(({ name }) => name));
      this.#delete.hidden = draft.id === NEW;
      this.#delete.title = this.#delete.ariaLabel = t("delete", { name: draft.name });
    }
    this.#redraw();
  }

  draw(context, layout) {
    const segments = this.#result();
    drawSegments(context, layout, segments, segments.find(({ id }) => id === this.#draft?.id));
  }

  press(point) {
    const { x, y, dot, layout, reach } = point;
    this.#gesture = { from: point, last: dot };
    if (!this.#draft) return;
    const ends = [this.#draft.start, end(this.#draft) - 1];
    const distances = handles(layout, this.#draft).map((handle, last) =>
      dot.index === ends[last] ? 0 : Math.hypot(handle.x - x, handle.y - y),
    );
    const held = distances.indexOf(Math.min(...distances));
    if (distances[held] <= reach) this.#gesture.fixed = ends[1 - held];
  }

  drag({ x, y, dot, layout, reach }) {
    const gesture = this.#gesture;
    const { from, last, fixed } = gesture;
    // A tap wobbles a little, and no segment passes the place where a ring's ends meet.
    if (!gesture.moved && Math.hypot(x - from.x, y - from.y) <= reach / 3) return;
    const jump = Math.abs(dot.index - last.index) / dot.board.dots.length;
    if (reach && dot.angle !== undefined && dot.board === last.board && jump > 0.6) return;
    const [low, high] = swept(layout.dots[fixed] ?? from.dot, dot, layout);
    const ends = fixed === undefined ? [low, high] : [fixed, dot.index < fixed ? low : high];
    const range = between(Math.min(...ends), Math.max(...ends) + 1);
    if (fixed === undefined && this.#draft?.id !== NEW) {
      if (this.unsaved) gesture.dropped = [this.#draft, this.#name.input.value];
      this.#edit({ id: NEW, ...range });
    }
    Object.assign(gesture, { moved: true, last: dot });
    this.#change(range);
  }

  /** A tap chooses a segment, or makes one of the gap between two. */
  release() {
    const { moved, fixed, from, dropped } = this.#gesture;
    if (dropped && !confirm(t("ask.discard"))) this.#edit(...dropped); // asked once the finger is up
    const under = (ranges) => ranges.find((range) => covers(range, from.dot.index));
    if (moved || fixed !== undefined || (this.#draft && under([this.#draft]))) return;
    if (!this.#mayDrop()) return;
    const free = gaps(this.#saved, this.#view.description.pixels);
    this.#edit(under(this.#saved) ?? { id: NEW, ...under(free) });
  }

  /** The largest gap, or else the second half of the longest segment or of the bare strip. */
  #room() {
    const { pixels } = this.#view.description;
    const free = gaps(this.#saved, pixels);
    if (free.length && this.#saved.length) return longest(free);
    const shared = longest([...this.#saved, ...free]);
    return between(shared.start + (shared.pixels >> 1), end(shared));
  }

  #mayDrop() {
    return !this.unsaved || confirm(t("ask.discard"));
  }

  #edit(segment, name = segment?.name ?? "") {
    [this.#draft, this.#length, this.#name.name] = [segment, segment?.pixels, name];
    this.update(this.#view);
  }

  async #save(wanted) {
    if (!mayLose(this.#saved, wanted)) return;
    const { strip } = this.#view.description;
    const segments = wanted.map((one) => ({ ...one, id: one.id || newId(strip, one, this.#saved) }));
    if (await this.#call("pixelwire.configure", { settings: { segments } })) this.#edit(undefined);
  }
}

/** The first and last pixel that a drag marks. On a panel, it takes whole lines of the chain. */
function swept(from, to, { dots }) {
  if (from.board.shape !== "panel") return [from.index, to.index].sort((a, b) => a - b);
  const within = (dot, axis) => (dot[axis] - from[axis]) * (dot[axis] - to[axis]) <= 0;
  const inside = dots.filter((dot) => within(dot, "x") && within(dot, "y"));
  const across = dots[0].y === dots[1]?.y ? "y" : "x";
  let [first, last] = [inside[0].index, inside.at(-1).index];
  if (from[across] === to[across]) return [first, last]; // or a part of one line
  while (dots[first - 1]?.[across] === dots[first][across]) first--;
  while (dots[last + 1]?.[across] === dots[last][across]) last++;
  return [first, last];
}

/** Ids are unique among all of an agent's strips, and two of those may each have a "Left". */
function newId(strip, { name }, segments) {
  const words = `${strip} ${name}`.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const first = words.replace(/[^a-z0-9]+/g, "_").slice(0, 60);
  let id = first;
  for (let number = 2; segments.some((one) => one.id === id); number++) id = `${first}_${number}`;
  return id;
}
