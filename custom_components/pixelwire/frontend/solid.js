// A 3D shape, such as a tree, seen from a little above and turned round its trunk.

const MAX_HEIGHT = 280;
const TILT = 0.16; // radians
const FAINTEST = 0.3; // of a pixel at the very back
const DRAG_START = 6; // a tap may wobble this far
const RADIANS_PER_PIXEL = 0.015;

/** `points` holds x, y and z of each pixel: right, up and forwards. The far dots come first. */
export function solid({ points, grid }, width, margin, angle) {
  const all = Array.from({ length: points.length / 3 }, (_, i) => points.slice(3 * i, 3 * i + 3));
  // The size allows for every angle, so that it stays the same while the shape turns.
  let [radius, top, bottom] = [1, -Infinity, Infinity];
  for (const [x, y, z] of all) {
    const out = Math.hypot(x, z);
    radius = Math.max(radius, out);
    [top, bottom] = [Math.max(top, y + TILT * out), Math.min(bottom, y - TILT * out)];
  }
  const scale = Math.min((width / 2 - margin) / radius, MAX_HEIGHT / (top - bottom || 1));
  const height = (top - bottom) * scale;
  const pitch = Math.min(Math.max(Math.sqrt((radius * scale * height) / all.length), 2), 14);
  const [cos, sin, unplaced] = [Math.cos(angle), Math.sin(angle), new Set(grid.unplaced)];
  const dots = all.map(([x, y, z], index) => {
    const [across, ahead] = [x * cos + z * sin, z * cos - x * sin];
    // It is the side of the trunk that counts, so that a tree's narrow top has depth too.
    const near = (1 + ahead / (Math.hypot(x, z) + 0.1 * radius)) / 2;
    return {
      index,
      ahead,
      x: width / 2 + across * scale,
      y: margin + (top - y + TILT * ahead) * scale,
      size: 0.6 + 0.45 * near,
      faint: (1 - FAINTEST) * Math.min(1, 1.5 * (1 - near) ** 2),
      unplaced: unplaced.has(index),
    };
  });
  dots.sort((a, b) => a.ahead - b.ahead);
  const [size, glow] = [0.62 * pitch, [0.8 * pitch, 0.8 * pitch]];
  const board = { shape: "solid", pitch, glow, width: size, height: size, dots };
  return { height: height + 2 * margin, boards: [board] };
}

/** Calls `turn(radians)` for a sideways drag, while `allowed()`. Such a drag is no tap. */
export function turnByDrag(element, allowed, turn) {
  let [from, dragged] = [undefined, false];
  element.addEventListener("pointerdown", ({ button, clientX }) => {
    [from, dragged] = [!button && allowed() ? clientX : undefined, false];
  });
  element.addEventListener("pointermove", ({ buttons, clientX, pointerId }) => {
    if (!buttons || from === undefined) return;
    if (!dragged && Math.abs(clientX - from) < DRAG_START) return;
    element.setPointerCapture(pointerId);
    turn((clientX - from) * RADIANS_PER_PIXEL);
    [from, dragged] = [clientX, true];
  });
  element.addEventListener("pointerup", () => (from = undefined));
  element.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), true);
}
