// Which part of the chart is in view, and the gestures that change it. It redraws without going through Preact.

import { nearest } from "./lanes.js";
import { AXIS, LANE, Painter } from "./painter.js";

const RIGHT_MARGIN = 16;
const SHORTEST_VIEW_MS = 5 * 60_000;
const POINTER_REACH = 4;

export class Viewport {
  constructor(scroller, canvas) {
    this.scroller = scroller;
    this.surface = d3.select(canvas);
    this.painter = new Painter(canvas);
    // A plain wheel is left to scroll the lanes and the page.
    this.zoom = d3
      .zoom()
      .filter((event) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button))
      .wheelDelta((event) => -Math.max(-0.5, Math.min(0.5, event.deltaY / 100)))
      .clickDistance(4)
      .on("start", ({ transform }) => (this.grip = { y: transform.y, k: transform.k, scroll: scroller.scrollTop }))
      .on("zoom", (event) => this.moved(event));
    this.surface.call(this.zoom).on("wheel.pan", (event) => this.wheeled(event), { passive: false });
    scroller.addEventListener("scroll", () => this.redraw());
  }

  /** `scene` is {plan, layout, selected, job, links, width, height}. */
  show(scene) {
    const { plan, width } = (this.scene = scene);
    const length = plan.schedule.makespan || 1;
    const range = [width < 800 ? 124 : 156, width - RIGHT_MARGIN];
    this.whole = d3.scaleLinear([0, length], range);
    this.zoom
      .extent(range.map((pixel) => [pixel, 0]))
      .translateExtent([
        [range[0], -Infinity],
        [range[1], Infinity],
      ])
      .scaleExtent([1, Math.max(4, (length * plan.clock.unitMs) / SHORTEST_VIEW_MS)]);
    this.draw();
  }

  get x() {
    return d3.zoomTransform(this.surface.node()).rescaleX(this.whole);
  }

  zoomBy(factor) {
    const focus = this.scene.selected && this.x(this.scene.selected.start);
    const [left, right] = this.whole.range();
    this.zoom.scaleBy(this.surface, factor, [focus >= left && focus <= right ? focus : (left + right) / 2, 0]);
  }

  panBy(pixels) {
    this.zoom.translateBy(this.surface, pixels / d3.zoomTransform(this.surface.node()).k, 0);
  }

  fit() {
    this.zoom.transform(this.surface, d3.zoomIdentity);
  }

  reveal(row) {
    const [from, to] = this.x.domain();
    if (row.end < from || row.start > to) this.zoom.translateTo(this.surface, this.whole(row.start), 0);
    const top = this.scene.layout.laneOf(row) * LANE;
    const room = this.scene.height - AXIS - LANE;
    if (top < this.scroller.scrollTop || top > this.scroller.scrollTop + room) this.scroller.scrollTop = top - room / 2;
  }

  operationAt({ offsetX, offsetY }) {
    const { x } = this;
    if (offsetY < AXIS || offsetX < x.range()[0] - POINTER_REACH) return undefined;
    const lane = this.scene.layout.lanes[Math.floor((offsetY - AXIS + this.scroller.scrollTop) / LANE)];
    return nearest(lane, x.invert(offsetX), x.invert(POINTER_REACH) - x.invert(0));
  }

  moved({ transform, sourceEvent }) {
    const isDragged = sourceEvent && transform.k === this.grip.k;
    if (isDragged) this.scroller.scrollTop = this.grip.scroll - (transform.y - this.grip.y);
    this.redraw();
  }

  wheeled(event) {
    const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.ctrlKey || (!event.shiftKey && Math.abs(sideways) <= Math.abs(event.deltaY))) return;
    event.preventDefault();
    this.panBy(-sideways);
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  draw() {
    const { x } = this;
    this.painter.paint({ ...this.scene, x, scroll: this.scroller.scrollTop });
    const [from, to] = x.domain().map((time) => this.scene.plan.clock.moment(time));
    this.surface.attr("aria-description", `Showing ${from} to ${to}`);
  }
}
