// Where each pixel sits in the picture. All sizes are in CSS pixels.
//
// A layout is {width, height, boards, dots}. A board is a straight row, a ring, a panel or a solid.
// It has `dots`, each {index, x, y}, that are `pitch` apart, `width` by `height` in size, and light an area
// of `glow`, [across, down]. The layout's `dots` are all of them by index, each with its `board`.
// On a solid, a dot further back has a smaller `size`, and is `faint` by a share from 0 to 1.

import { solid } from "./solid.js";

const MARGIN = 18;
const MAX_ROWS = 6;
const MIN_PITCH = 3; // a strip wraps when its pixels would be closer
const MAX_PITCH = 26;
const RINGS_IN_A_ROW = 3;
const MAX_PANEL_HEIGHT = 280;
// While it is edited, the picture makes room for a finger and for the segments' names.
const EVERYDAY = { onlyRow: 70, row: 33, ringRadius: 64 };
const ROOMY = { onlyRow: 96, row: 54, ringRadius: 92 };

const dots = (start, count, place) =>
  Array.from({ length: count }, (_, i) => ({ index: start + i, ...place(i) }));

export const isSolid = (description) => Boolean(description?.grid && description.points?.length);

export function layOut(description, width, roomy, angle = 0) {
  const { height, boards } = isSolid(description)
    ? solid(description, width, MARGIN, angle)
    : description.grid
      ? panel(description.grid, width)
      : chain(description, width, roomy ? ROOMY : EVERYDAY);
  const all = boards.flatMap((board) => board.dots.map((dot) => ({ ...dot, board })));
  return { width, height, boards, dots: all.sort((a, b) => a.index - b.index) };
}

function chain(description, width, sizes) {
  const boards = [];
  let top = MARGIN;
  for (const band of bands(runs(description))) {
    const placed = band[0].ring ? rings(band, width, top, sizes) : rows(band[0], width, top, sizes);
    boards.push(...placed.boards);
    top += placed.height;
  }
  return { height: top + MARGIN, boards };
}

/** Cuts the chain into rings and the straight runs between them. */
function runs({ pixels, lights }) {
  const found = [];
  let next = 0;
  const segmentRings = lights.slice(1).filter((light) => light.ring);
  const ringLights = segmentRings.length ? segmentRings : lights.filter((light) => light.ring);
  for (const ring of ringLights.sort((a, b) => a.start - b.start)) {
    if (ring.start < next) continue;
    if (ring.start > next) found.push({ start: next, pixels: ring.start - next });
    found.push(ring);
    next = ring.start + ring.pixels;
  }
  if (next < pixels) found.push({ start: next, pixels: pixels - next });
  return found;
}

/** Puts rings that follow each other side by side. */
function bands(allRuns) {
  const found = [];
  for (const run of allRuns) {
    const last = found.at(-1);
    if (run.ring && last?.[0].ring && last.length < RINGS_IN_A_ROW) last.push(run);
    else found.push([run]);
  }
  return found;
}

function rows({ start, pixels }, width, top, sizes) {
  const room = width - 2 * MARGIN;
  const count = Math.min(Math.ceil((pixels * MIN_PITCH) / room), MAX_ROWS, pixels);
  const perRow = Math.ceil(pixels / count);
  const pitch = Math.min(room / perRow, MAX_PITCH);
  const left = (width - pitch * (perRow - 1)) / 2;
  const rowHeight = count > 1 ? sizes.row : sizes.onlyRow;
  const dotWidth = pitch < MIN_PITCH ? pitch : pitch * 0.7;
  const boards = [];
  for (let first = 0; first < pixels; first += perRow) {
    const y = top + (boards.length + 0.5) * rowHeight;
    boards.push({
      shape: "row",
      pitch,
      glow: [Math.max(pitch, 1), count > 1 ? 14 : 38],
      width: dotWidth,
      height: Math.max(dotWidth, 12),
      dots: dots(start + first, Math.min(perRow, pixels - first), (i) => ({
        x: left + i * pitch,
        y,
      })),
    });
  }
  return { height: boards.length * rowHeight, boards };
}

function rings(band, width, top, sizes) {
  const slot = (width - 2 * MARGIN) / band.length;
  const most = Math.max(...band.map((ring) => ring.pixels));
  const largest = Math.max(8, Math.min(sizes.ringRadius, slot / 2 - 18));
  const height = 2 * largest + 28;
  const boards = band.map(({ start, pixels, noon = 0 }, place) => {
    const radius = largest * Math.max(0.5, Math.sqrt(pixels / most));
    const step = (2 * Math.PI) / pixels;
    const pitch = Math.min(radius * step, MAX_PITCH);
    const centre = { x: MARGIN + slot * (place + 0.5), y: top + height / 2 };
    const size = Math.max(pitch * 0.62, 3);
    const glow = Math.max(pitch * 1.7, 12);
    return {
      shape: "ring",
      pitch,
      centre,
      radius,
      step,
      glow: [glow, glow],
      width: size,
      height: size,
      dots: dots(start, pixels, (i) => {
        const angle = (i - noon) * step - Math.PI / 2; // clockwise from the top
        const [x, y] = [centre.x + radius * Math.cos(angle), centre.y + radius * Math.sin(angle)];
        return { x, y, angle };
      }),
    };
  });
  return { height, boards };
}

function panel(grid, width) {
  const pitch = Math.min((width - 2 * MARGIN) / grid.width, MAX_PANEL_HEIGHT / grid.height, 24);
  const left = (width - pitch * (grid.width - 1)) / 2;
  const size = pitch < 3 ? Math.max(pitch, 2) : pitch * 0.8;
  const unplaced = new Set(grid.unplaced);
  const board = {
    shape: "panel",
    pitch,
    glow: [Math.max(pitch, 1), Math.max(pitch, 1)], // any more would smear text
    width: size,
    height: size,
    dots: dots(0, grid.cells.length, (i) => ({
      x: left + (grid.cells[i] % grid.width) * pitch,
      y: MARGIN + (Math.floor(grid.cells[i] / grid.width) + 0.5) * pitch,
      unplaced: unplaced.has(i), // it has a neighbour's cell, and is neither drawn nor touched
    })),
  };
  return { height: grid.height * pitch + 2 * MARGIN, boards: [board] };
}

/** The dot nearest to a point. On a solid, those in front hide those behind. */
export function nearest(layout, x, y) {
  let [best, least] = [undefined, Infinity];
  for (const dot of layout.dots) {
    const distance = Math.hypot(dot.x - x, dot.y - y) + 2 * dot.board.pitch * (dot.faint ?? 0);
    if (distance < least && !dot.unplaced) [best, least] = [dot, distance];
  }
  return best;
}

/** A path around those pixels of a board that belong to a light, or around all of them. */
export function outline(board, light, padding) {
  const inside = light ? board.dots.filter(({ index }) => covers(light, index)) : board.dots;
  const path = new Path2D();
  if (!inside.length) return path;
  if (light && board.shape === "panel") return aroundCells(inside, board.pitch);
  if (board.shape === "solid") {
    for (const { x, y, size, faint, unplaced } of light ? inside : []) {
      const radius = (size * board.width) / 2 + 1.5;
      if (unplaced || faint > 0.3) continue; // outlines at the back would cover the front
      path.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius);
    }
    return path;
  }
  const reach = board.height / 2 + padding;
  if (board.shape === "ring") {
    const { centre, radius, step } = board;
    const [from, to] = [inside[0].angle - step / 2, inside.at(-1).angle + step / 2];
    const inner = Math.max(radius - reach, 0);
    path.arc(centre.x, centre.y, radius + reach, from, to);
    if (inside.length === board.dots.length) {
      path.moveTo(centre.x + inner * Math.cos(to), centre.y + inner * Math.sin(to));
    }
    path.arc(centre.x, centre.y, inner, to, from, true);
    path.closePath();
    return path;
  }
  const span = (axis) =>
    inside.reduce(
      ([low, high], dot) => [Math.min(low, dot[axis]), Math.max(high, dot[axis])],
      [Infinity, -Infinity],
    );
  const [[left, right], [top, bottom]] = [span("x"), span("y")];
  const side = light ? board.pitch / 2 : board.width / 2 + padding;
  path.roundRect(left - side, top - reach, right - left + 2 * side, bottom - top + 2 * reach, 6);
  return path;
}

/** On a panel, a run of the chain may have any shape. These are the edges that no two cells share. */
function aroundCells(inside, pitch) {
  const [path, half] = [new Path2D(), pitch / 2];
  const key = (x, y) => [x - inside[0].x, y - inside[0].y].map((by) => Math.round(by / pitch)).join();
  const cells = new Set(inside.map(({ x, y }) => key(x, y)));
  for (const { x, y } of inside) {
    for (const [right, down] of [[half, 0], [-half, 0], [0, half], [0, -half]]) {
      if (cells.has(key(x + 2 * right, y + 2 * down))) continue;
      path.moveTo(x + right - down, y + down - right);
      path.lineTo(x + right + down, y + down + right);
    }
  }
  return path;
}

export const covers = (light, index) => index >= light.start && index < light.start + light.pixels;
