// Draws the part of the chart that is in view. The cost follows what is visible, not the size of the plan.

import { ticksFor } from "./ticks.js";
import { firstEndingAfter } from "./timescale.js";

export const LANE = 32;
export const AXIS = 28;
const BAR_INSET = 5;
const BAR = LANE - 2 * BAR_INSET;
const DIMMED = 0.28;
const FONT = "system-ui, sans-serif";
const INK = {
  text: "#16202e",
  quiet: "#5b6778",
  line: "#e3e7ee",
  day: "#c5ccd8",
  closed: "#eceef2",
  down: "#fde7cf",
  downLines: "#c2620a",
  now: "#1f5fbf",
  rim: "#8d99ab",
  late: "#c0281c",
  chosen: "#12325a",
};

function hatching(context, ink, size) {
  const tile = new OffscreenCanvas(size, size).getContext("2d");
  tile.strokeStyle = ink;
  tile.stroke(new Path2D(`M0 ${size}L${size} 0M-1 1L1 -1M${size - 1} ${size + 1}L${size + 1} ${size - 1}`));
  return context.createPattern(tile.canvas, "repeat");
}

export class Painter {
  constructor(canvas) {
    this.canvas = canvas;
    this.pen = canvas.getContext("2d");
    this.hatching = hatching(this.pen, INK.quiet, 5);
    this.downHatching = hatching(this.pen, INK.downLines, 10);
  }

  /** `scene` is {plan, layout, x, width, height, scroll, selected, job, links, move, now}; `job` is the chosen order. */
  paint(scene) {
    const { canvas, pen } = this;
    const { layout, x, width, height, scroll } = (this.scene = scene);
    const [pixelsWide, pixelsHigh] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh)
      [canvas.width, canvas.height] = [pixelsWide, pixelsHigh];
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.textBaseline = "middle";
    this.box(0, 0, width, height, "white");
    const first = Math.floor(scroll / LANE);
    const visible = layout.lanes
      .slice(first, first + Math.ceil(height / LANE))
      .map((lane, place) => [lane, this.top(first + place)]);
    const ticks = ticksFor(x, scene.plan.clock);
    for (const [lane, top] of visible) this.closedTime(lane, top);
    for (const tick of ticks)
      if (!tick.isEdge) this.box(Math.round(x(tick.time)), AXIS, 1, height, tick.isDay ? INK.day : INK.line);
    pen.font = `11px ${FONT}`;
    for (const [lane, top] of visible) this.work(lane, top);
    if (scene.selected) this.trail();
    if (scene.now) this.box(x(scene.now) - 1, AXIS, 2, height, INK.now);
    if (scene.move) this.ghost(scene.move);
    this.box(0, 0, x.range()[0] - 4, height, "white");
    for (const [lane, top] of visible) this.laneLabel(lane, top);
    this.axis(ticks);
  }

  isLate = (row) => this.scene.plan.jobs.get(row.job).tardiness > 0;

  top(place) {
    return AXIS + place * LANE - this.scene.scroll;
  }

  box(left, top, width, height, fill) {
    this.pen.fillStyle = fill;
    this.pen.fillRect(left, top, width, height);
  }

  /** [left, width] in pixels, cut to the canvas so that deep zooms stay within what it can draw. */
  pixels(from, to) {
    const { x, width } = this.scene;
    const [left, right] = [x(from), x(to)].map((pixel) => Math.min(width + 10, Math.max(-10, pixel)));
    return [left, right - left];
  }

  span(from, to, top, height, fill) {
    const [left, width] = this.pixels(from, to);
    this.box(left, top, width, height, fill);
  }

  marker(time, y, shape, fill) {
    this.pen.fillStyle = fill;
    this.pen.fill(new Path2D(`M${this.scene.x(time)} ${y}${shape}`));
  }

  closedTime({ closed, downtime = [], hasFurther }, top) {
    const [from, to] = this.scene.x.domain();
    for (const [spans, fill] of [
      [closed, INK.closed],
      [downtime, INK.down],
      [downtime, this.downHatching],
    ])
      for (let place = firstEndingAfter(spans, from); spans[place]?.[0] < to; place++)
        this.span(...spans[place], top, LANE, fill);
    if (!hasFurther) this.box(0, top + LANE - 1, this.scene.width, 1, INK.line);
  }

  work(lane, top) {
    const { x, layout, selected, job } = this.scene;
    const [from, to] = x.domain();
    let paintedUntil = -Infinity;
    for (const row of lane.rows) {
      if (row.end < from || (row.changeover_segments?.[0] ?? row).start > to) continue;
      const isChosen = row.members ? selected && row.members.some((one) => one.job === job) : row.job === job;
      if (!isChosen && row.duration && x(row.end) < paintedUntil + 1) continue; // it would not change a pixel
      paintedUntil = x(row.end);
      this.pen.globalAlpha = isChosen || (!selected && layout.matches(row)) ? 1 : DIMMED;
      this.operation(row, top + BAR_INSET, isChosen);
    }
    this.pen.globalAlpha = 1;
    if (lane.job && "due" in lane.job && !lane.isFurther) this.dueDate(lane.job, top);
  }

  operation(row, top, isChosen) {
    const { pen } = this;
    const { layout, selected } = this.scene;
    const isLate = row.members ? row.members.some(this.isLate) : this.isLate(row);
    for (const part of row.changeover_segments ?? []) this.span(part.start, part.end, top + 4, BAR - 8, this.hatching);
    for (const [one, next] of d3.pairs(row.segments)) this.span(one.end, next.start, top + BAR / 2 - 0.5, 1, INK.quiet);
    if (!row.duration && !row.use) this.marker(row.start, top + 5, "l6 6l-6 6l-6 -6z", INK.chosen);
    for (const part of row.duration ? row.segments : []) {
      const [left, length] = this.pixels(part.start, part.end);
      const width = length > 3 ? length - 1 : Math.max(1, length);
      if (row.members && width > 3) this.layers(row, left, top, width, isChosen);
      else this.box(left, top, width, BAR, layout.colourOf(row));
      // Under a load, so as not to hide a small member.
      if (isLate) this.box(left, top + BAR - (row.members ? 0 : 3), width, 3, INK.late);
      if (isChosen) {
        pen.lineWidth = row === selected ? 2.5 : 1.25;
        pen.strokeStyle = INK.chosen;
        pen.strokeRect(left, top, width, BAR);
      }
      const textLeft = Math.max(left, this.scene.x.range()[0]) + 3;
      const room = left + width - textLeft - 1;
      if (width > 20) layout.labelsOf(row).some((label) => this.fittingText(label, textLeft, top + BAR / 2, room));
    }
    if (row.pinned || row.status) this.marker(row.start, top + 4, "l-5 -9h10z", INK.text);
  }

  /** A load's members from the bottom up, each as high as its share of the machine. */
  layers(load, left, top, width, isChosen) {
    const { pen } = this;
    const { layout, job } = this.scene;
    const [alpha, scale] = [pen.globalAlpha, BAR / Math.max(load.filled, load.batchSize)];
    this.box(left, top, width, BAR, "white");
    let [level, paintedUpTo] = [top + BAR, top + BAR];
    for (const row of load.members) {
      level -= scale * row.size;
      if (paintedUpTo - level < 1 && row !== load.members.at(-1)) continue;
      pen.globalAlpha = isChosen && row.job !== job ? DIMMED : alpha;
      const gap = paintedUpTo - level > 3 && row !== load.members.at(-1) ? 1 : 0; // neighbours may look alike
      this.box(left, level + gap, width, paintedUpTo - level - gap, layout.colourOf(row));
      paintedUpTo = level;
    }
    pen.globalAlpha = alpha;
    pen.lineWidth = 1;
    pen.strokeStyle = INK.rim;
    pen.strokeRect(left + 0.5, top + 0.5, width - 1, BAR - 1);
  }

  fittingText(text, left, y, room, ink = INK.text) {
    this.pen.fillStyle = ink;
    const fits = this.pen.measureText(text).width <= room;
    if (fits) this.pen.fillText(text, left, y);
    return fits;
  }

  dueDate(job, top) {
    const ink = job.tardiness ? INK.late : INK.quiet;
    if (job.tardiness) this.span(job.due, job.completion, top + 1, 2, ink);
    this.marker(job.due, top + 1, "h8l-3 4l3 4h-6.5v20h-1.5z", ink);
  }

  /** Joins the chosen order's steps. A dashed line leaves a step where its first lot does. */
  trail() {
    const { pen } = this;
    const { layout, links, x } = this.scene;
    const point = (bar, time) => [x(time), this.top(layout.laneOf(bar)) + LANE / 2];
    const link = d3.linkHorizontal().context(pen);
    pen.lineWidth = 1.5;
    pen.strokeStyle = INK.chosen;
    for (const dashed of [true, false]) {
      pen.setLineDash(dashed ? [4, 3] : []);
      pen.beginPath();
      for (const { from, time, to, inLots } of links)
        if (inLots === dashed) link({ source: point(from, time), target: point(to, to.start) });
      pen.stroke();
    }
  }

  /** Where a bar that is being moved would start. */
  ghost({ bar, machine, time }) {
    const { pen } = this;
    const { layout, plan, x, width } = this.scene;
    const top = this.top(layout.laneOf(machine === bar.machine ? bar : { machine })) + BAR_INSET;
    const [left, length] = [x(time), Math.max(6, bar.duration / x.timePerPixel)];
    this.box(left, top, length, BAR, layout.colourOf(bar));
    pen.lineWidth = 2;
    pen.strokeStyle = INK.chosen;
    pen.setLineDash([4, 3]);
    pen.strokeRect(left, top, length, BAR);
    pen.setLineDash([]);
    const words = plan.clock.moment(time);
    const room = pen.measureText(words).width + 12;
    const tag = [Math.max(x.range()[0], Math.min(left, width - room)), top + (top > AXIS + LANE ? -BAR : BAR + 2)];
    this.box(...tag, room, BAR - 2, INK.text);
    this.fittingText(words, tag[0] + 6, tag[1] + BAR / 2 - 1, room, "white");
  }

  laneLabel(lane, top) {
    const { pen } = this;
    const right = this.scene.x.range()[0] - 12;
    if (!lane.hasFurther) this.box(0, top + LANE - 1, right + 12, 1, INK.line);
    if (lane.isFurther) return;
    const isLate = lane.job?.tardiness > 0;
    const note = isLate ? "▲ late" : (lane.note ?? "");
    pen.font = `11px ${FONT}`;
    pen.fillStyle = isLate ? INK.late : INK.quiet;
    const noteLeft = right - pen.measureText(note).width;
    pen.fillText(note, noteLeft, top + LANE / 2);
    pen.font = `600 12px ${FONT}`;
    // The end stays, since it tells Machinist#1 from Machinist#2.
    let text = lane.id;
    for (let kept = Math.min(40, text.length - 4); kept > 0 && pen.measureText(text).width > noteLeft - 16; kept--)
      text = `${lane.id.slice(0, kept)}…${lane.id.slice(-2)}`;
    pen.fillStyle = INK.text;
    pen.fillText(text, 10, top + LANE / 2);
  }

  axis(ticks) {
    const { pen } = this;
    const { x, width, plan } = this.scene;
    this.box(0, 0, width, AXIS, "#f7f8fa");
    this.box(0, AXIS - 1, width, 1, INK.day);
    pen.font = `11px ${FONT}`;
    pen.fillStyle = INK.quiet;
    pen.fillText(plan.clock.zone ?? `${plan.clock.unit}s`, 10, AXIS / 2, x.range()[0] - 16);
    for (const tick of ticks) {
      this.box(Math.round(x(tick.time)), 8, 1, AXIS - 8, INK.day);
      pen.font = `${tick.isDay ? 600 : 400} 11px ${FONT}`;
      this.fittingText(
        tick.label,
        x(tick.time) + 5,
        AXIS / 2,
        width - x(tick.time) - 7,
        tick.isDay ? INK.text : INK.quiet,
      );
    }
  }
}
