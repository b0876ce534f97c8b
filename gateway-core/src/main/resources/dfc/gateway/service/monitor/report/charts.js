// The plots over time, drawn by uPlot.

import { colour, element } from "./dom.js";
import { fixed, scaled } from "./format.js";

const STATE_STRIP_PIXELS = 6;

/** A plot that follows its container's width, and is made anew only when its series change. */
export class Plot {
  node = element("div.plot");
  #plot = null;
  #key = "";
  #zoomed = false;

  constructor(height) {
    this.height = height;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.node);
    this.node.addEventListener("dblclick", () => {
      this.#zoomed = false;
    });
  }

  show(options, data) {
    const key = JSON.stringify(options.series);
    if (key === this.#key) {
      this.#plot.setData(data, !this.#zoomed);
      this.#plot.redraw(this.#zoomed, true);
      return;
    }
    this.#key = key;
    this.#zoomed = false;
    this.#plot?.destroy();
    const setSelect = [() => (this.#zoomed = true)];
    this.#plot = new uPlot({ ...options, ...this.#size(), hooks: { ...options.hooks, setSelect } }, data, this.node);
  }

  #size() {
    return { width: this.node.clientWidth, height: this.height };
  }
}

function axis(more) {
  const line = { stroke: colour("grid"), width: 1 };
  return {
    stroke: colour("muted"),
    grid: line,
    ticks: { ...line, size: 4 },
    font: "11px system-ui, sans-serif",
    ...more,
  };
}

/** Without a thousands separator, which half of the world would read as a decimal comma. */
function valueAxis() {
  const values = (_plot, ticks, _axis, _space, step) =>
    ticks.map((tick) => fixed(tick, `${step}`.split(".")[1]?.length ?? 0));
  return axis({ values, size: 62 });
}

/** Keeps a steady figure from being drawn as wild noise. */
function atLeast(span) {
  return (_plot, low, high) => {
    const half = Math.max(span, 1.15 * (high - low)) / 2;
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  };
}

function overTime(series, leastSpan) {
  const clock = (seconds, digits) => new Date(seconds * 1e3).toISOString().slice(11, digits ? 20 + digits : 19);
  const ticks = (_plot, times, _axis, _space, step) => times.map((time) => clock(time, step < 1 ? 3 : 0));
  const value = (_plot, figure) => fixed(figure ?? null, 2);
  return {
    series: [
      { label: "UTC", value: (_plot, time) => (time === null ? "–" : clock(time, 3)) },
      ...series.map((line) => ({ value, points: { show: false }, ...line })),
    ],
    padding: [10, 40, 0, 0],
    scales: { y: { range: atLeast(leastSpan) } },
    axes: [axis({ values: ticks, space: 90, size: 26 }), valueAxis()],
  };
}

function inMicros(values) {
  return values.map((value) => scaled(value, 1e6));
}

/** The shift in its band of uncertainty, over a strip in the colour of the state. */
export function showShift(plot, history) {
  const edge = { stroke: colour("band"), width: 1 };
  const line = { label: "shift", stroke: colour("accent"), width: 2 };
  const options = overTime([{ label: "at most", ...edge }, { label: "at least", ...edge }, line], 4);
  options.bands = [{ series: [1, 2], fill: colour("band") }];
  options.hooks = { draw: [(drawn) => drawStates(drawn, plot.states)] };
  plot.states = history.state;
  plot.show(options, [history.time, inMicros(history.high), inMicros(history.low), inMicros(history.shift)]);
}

function drawStates(plot, states) {
  const { left, top, width, height } = plot.bbox;
  const pixels = STATE_STRIP_PIXELS * devicePixelRatio;
  const x = (index) => Math.min(Math.max(plot.valToPos(plot.data[0][index], "x", true), left), left + width);
  plot.ctx.save();
  for (let first = 0, next = 1; next <= states.length; next++) {
    if (states[next] !== states[first]) {
      const from = x(Math.max(first - 1, 0));
      plot.ctx.fillStyle = colour(states[first]);
      plot.ctx.fillRect(from, top + height - pixels, Math.max(x(next - 1) - from, 1), pixels);
      first = next;
    }
  }
  plot.ctx.restore();
}

export function showLatency(plot, history) {
  const options = overTime([{ label: "latency", stroke: colour("muted"), width: 1.5 }], 20);
  plot.show(options, [history.time, inMicros(history.latency)]);
}

/** One voltage reference's angle, in degrees. */
export function showAngle(plot, history, angle) {
  const options = overTime([{ label: "angle", stroke: colour("muted"), width: 1.5 }], 0.05);
  plot.show(options, [history.time, angle.degrees]);
}

/** The channels of one quantity: dashed as they came, solid as they left. */
export function showWaveforms(plot, waveforms, channels) {
  const series = [{}];
  const data = [channels[0].before.values.map((_value, index) => index)];
  for (const channel of channels) {
    const line = { stroke: colour(channel.colour), points: { show: false }, pxAlign: 0 };
    series.push({ ...line, width: 1, dash: [4, 4] }, { ...line, width: 2 });
    for (const side of [channel.before, channel.after]) {
      data.push(side.values.map((value) => scaled(value, channel.perCount)));
    }
  }
  plot.smpCnt = (index) => (Number.isInteger(index) ? (waveforms.firstSmpCnt + index) % waveforms.rate : "");
  const axes = [axis({ values: (_plot, ticks) => ticks.map(plot.smpCnt), size: 26 }), valueAxis()];
  plot.show({ series, axes, scales: { x: { time: false } }, legend: { show: false } }, data);
}
