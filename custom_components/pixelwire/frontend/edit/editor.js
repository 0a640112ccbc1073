// The edit mode: a row of tools, and the panel of the one in hand.
//
// A tool's class has a `symbol` and says with `suits(description)` whether a light, its agent and
// the user's rights allow it. A tool has an `element` and `update(view)`. It may have `open()`,
// `unsaved` with its own `question`, and the methods with which a Surface lets it work on the
// picture.

import { el } from "../dom.js";
import { t } from "../labels.js";
import { Choices } from "../widgets.js";
import { PaintTool } from "./paint.js";
import { PaletteTool } from "./palette.js";
import { PlaylistTool } from "./playlist.js";
import { SegmentsTool } from "./segments.js";
import { SizeTool } from "./size.js";
import { Surface } from "./surface.js";
import { TimerTool } from "./timer.js";

const TOOLS = {
  paint: PaintTool,
  colors: PaletteTool,
  playlists: PlaylistTool,
  timer: TimerTool,
  segments: SegmentsTool,
  size: SizeTool,
};

export class Editor {
  element = el("div");
  #choices;
  #surface;
  #make;
  #tools = {}; // made when first needed, and kept until the editor closes
  #chosen;
  #inHand;

  constructor(call, picture, onChoice) {
    this.#surface = new Surface(picture);
    this.#make = (Tool) => new Tool(call, () => this.#surface.redraw());
    const onPick = (name) => {
      this.#chosen = name;
      onChoice();
    };
    this.#choices = new Choices({ label: t("tools"), kind: "tools", onPick });
    this.tabs = this.#choices.element;
  }

  /** Lists the tools that suit a light, and says whether there is one. */
  offer(description) {
    const names = Object.keys(TOOLS).filter((name) => TOOLS[name].suits(description));
    if (!names.includes(this.#chosen)) this.#chosen = names[0];
    const option = (value) => ({ value, label: t(`tool.${value}`), symbol: TOOLS[value].symbol });
    this.#choices.update(names.map(option), this.#chosen);
    return names.length > 0;
  }

  get actsOnSegments() {
    return TOOLS[this.#chosen]?.actsOnSegments;
  }

  /** Says whether it closed. */
  close() {
    return this.#drop(Object.keys(this.#tools));
  }

  /** Drops the tools whose work is for the selected light. False if the user keeps that work. */
  mayChangeLight() {
    return this.#drop(Object.keys(this.#tools).filter((name) => this.#tools[name].isForLight));
  }

  /** Forgets these tools. If the user keeps unsaved work, its tool is selected instead. */
  #drop(names) {
    const unsaved = names.find((name) => this.#tools[name].unsaved);
    if (unsaved && !confirm(this.#tools[unsaved].question ?? t("ask.discard"))) {
      this.#chosen = unsaved;
      return false;
    }
    for (const name of names) delete this.#tools[name];
    return true;
  }

  /** With no view, the editor is closed. */
  update(view) {
    this.tabs.hidden = this.element.hidden = !view;
    const tool = view && (this.#tools[this.#chosen] ??= this.#make(TOOLS[this.#chosen]));
    if (tool !== this.#inHand) {
      this.#inHand = tool;
      this.element.replaceChildren(...(tool ? [tool.element] : []));
      tool?.open?.();
    }
    tool?.update(view);
    this.#surface.hold(tool?.press && view.state.state !== "unavailable" ? tool : undefined);
  }
}
