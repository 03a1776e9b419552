import type { Point } from "./protocol";

const [left, right, top, bottom] = [40, 388, 10, 128];

/** The trade-off curve as steps, with a marker at the chosen budget. */
export function drawCurve(svg: Element, points: Point[], most: number, chosen: number): void {
  const values = points.map((point) => point.value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const x = (budget: number): number => left + ((right - left) * budget) / (most || 1);
  const y = (value: number): number => bottom - ((bottom - top) * (value - low)) / (high - low || 1);
  const steps = points.map((point, index) => (index === 0 ? `M${x(point.budget)},${y(point.value)}` : `H${x(point.budget)}V${y(point.value)}`));
  svg.replaceChildren(
    shape("line", { x1: left, x2: right, y1: bottom, y2: bottom }),
    shape("line", { x1: left, x2: left, y1: top, y2: bottom }),
    shape("path", { d: `${steps.join("")}H${right}` }),
    ...points.map((point) => shape("circle", { cx: x(point.budget), cy: y(point.value), r: 2.5 })),
    shape("line", { class: "marker", x1: x(chosen), x2: x(chosen), y1: top, y2: bottom }),
    ...[low, high].map((value) => shape("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, value)),
    ...[0, most].map((budget) => shape("text", { x: x(budget), y: bottom + 16, "text-anchor": "middle" }, budget)),
  );
}

/** How far along the budget's axis a pointer is, from 0 to 1. */
export function shareAt(svg: Element, clientX: number): number {
  const box = svg.getBoundingClientRect();
  return Math.min(1, Math.max(0, (((clientX - box.left) / box.width) * 400 - left) / (right - left)));
}

function shape(tag: string, attributes: Record<string, string | number>, text?: number): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text?.toString() ?? null;
  return element;
}
