/** A circle on the chart, in pixels, and its name. */
export interface Spot {
  x: number;
  y: number;
  size: number;
  text: string;
  textWidth: number;
}

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const LABEL_FONT_SIZE = 11;

const GAP = 3;
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, 1],
  [-1, -1],
] as const;

function overlap(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

function around({ x, y, size }: Spot): Box {
  return { left: x - size / 2, top: y - size / 2, width: size, height: size };
}

/**
 * Puts each name on the first free side of its circle, the earlier spots first. A name without room is left to the
 * tooltip. ECharts alone tries one side, and ignores the other circles.
 */
export function placeLabels(spots: readonly Spot[], chartWidth: number): object[] {
  const taken = spots.map(around);
  return spots.map((spot) => {
    const [width, height] = [spot.textWidth, LABEL_FONT_SIZE + 1];
    const boxes = SIDES.map(([across, down]) => {
      const reach = spot.size / 2 + (across && down ? 0 : GAP);
      const left = spot.x + across * reach + ((across - 1) * width) / 2;
      return { left, top: spot.y + down * reach + ((down - 1) * height) / 2, width, height };
    });
    const free = boxes.find(
      (box) => box.left >= 0 && box.left + width <= chartWidth && !taken.some((other) => overlap(box, other)),
    );
    if (!free) return { show: false };
    taken.push(free);
    const circle = around(spot);
    return { show: true, position: [free.left - circle.left, free.top - circle.top], formatter: () => spot.text };
  });
}
