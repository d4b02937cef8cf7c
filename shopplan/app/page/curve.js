// Values over the seconds of a run, as step lines.

import { html, useRef, useWidth } from "./ui.js";
import { number } from "./words.js";

const HEIGHT = 200;
const MARGIN = { top: 10, right: 18, bottom: 24, left: 62 };

/** Each line is {label, kind, points: [[seconds, value]]}. */
export function Curve({ lines, seconds = 0 }) {
  const frame = useRef();
  const width = useWidth(frame);
  const points = lines.flatMap((line) => line.points);
  const [low = 0, high = 1] = d3.extent(points, (point) => point[1]);
  const last = Math.max(seconds, d3.max(points, (point) => point[0]) ?? 1);
  const x = d3.scaleLinear([0, last], [MARGIN.left, width - MARGIN.right]);
  const y = d3.scaleLinear([low, high > low ? high : low + 1], [HEIGHT - MARGIN.bottom, MARGIN.top]).nice(4);
  const path = d3
    .line(
      ([time]) => x(time),
      ([, value]) => y(value),
    )
    .curve(d3.curveStepAfter);
  const latest = (line) => `${line.label}: ${number(line.points.at(-1)?.[1])}`;
  return html`
    <figure class="curve" ref=${frame}>
      <figcaption>${lines.map((line) => html`<span class="key ${line.kind}">${latest(line)}</span>`)}</figcaption>
      ${
        width > 0 &&
        html`<svg width=${width} height=${HEIGHT} role="img" aria-label=${lines.map(latest).join(". ")}>
          ${y.ticks(4).map(
            (value) => html`
              <line class="grid" x1=${x(0)} x2=${x(last)} y1=${y(value)} y2=${y(value)} />
              <text x=${x(0) - 8} y=${y(value) + 4} text-anchor="end">${number(value)}</text>
            `,
          )}
          ${x.ticks(width / 110).map((time) => html`<text x=${x(time)} y=${HEIGHT - 4} text-anchor="middle">${time} s</text>`)}
          ${lines.map((line) => html`<path class=${line.kind} d=${path(line.points)} />`)}
        </svg>`
      }
    </figure>
  `;
}

export const pointsOf = (generations, field) => generations.map((entry) => [entry.elapsed, entry[field]]);
