// One stream in detail: its facts, its history, its waveforms and its phasors.

import { Plot, showAngle, showLatency, showShift, showWaveforms } from "./charts.js";
import { element, explained, fill } from "./dom.js";
import { alarmText, count, fixed, micros, plusMinus, printable, signed, UNKNOWN, unit } from "./format.js";
import { labelChannels, phasorDiagram, phasorTable } from "./phasors.js";

export function stateBadge(state, words) {
  return explained(element(`span.badge.${state}`, state), words.states[state]);
}

export function shiftText(stream) {
  return stream.shiftSeconds === null
    ? UNKNOWN
    : `${fixed(stream.shiftSeconds * 1e6, 2)} ${plusMinus(stream.uncertaintySeconds)}`;
}

function figure(caption, note, ...content) {
  return element("figure", element("figcaption", element("b", caption), " ", note), ...content);
}

function facts(stream, words) {
  const appId = stream.appId.toString(16).toUpperCase().padStart(4, "0");
  const entries = [
    ["Shift", shiftText(stream)],
    ["Claim rests on", stream.claimBasis, words.bases[stream.claimBasis]],
    ["Configured delay", micros(stream.delaySeconds, 2)],
    ["Drift", unit(signed(stream.driftPpm, 2), " ppm")],
    ["Hold / budget", `${micros(stream.holdSeconds)} / ${micros(stream.holdBudgetSeconds)}`],
    [
      "Age / relay's wait",
      `${micros(stream.ageSeconds)} / ${micros(stream.relayWaitSeconds)}`,
      "A sample's age as it leaves, where the unit's latency is known",
    ],
    [
      "Unseen step up to",
      micros(stream.blindStepSeconds, 1),
      "A smaller step of the unit's clock hides in the jitter at first",
    ],
    ["Profile, timing", `${stream.profile}, ${stream.timing}${stream.accelerated ? ", FPGA" : ""}`],
    ["Frame", `${stream.asdusPerFrame} × ${stream.channels} channels`],
    ["APPID", appId],
    ["From", stream.source],
    ["To", stream.destination],
  ];
  for (const [name, value] of Object.entries(stream.counters)) {
    if (value > 0 || name === "samples-lost") {
      entries.push([name[0].toUpperCase() + name.slice(1).replaceAll("-", " "), count(value), words.counters[name]]);
    }
  }
  return entries.flatMap(([name, value, explanation]) => [
    explained(element("dt", name), explanation ?? ""),
    element("dd", value),
  ]);
}

export class StreamView {
  #heading = element("div.heading");
  #facts = element("dl");
  #shift = new Plot(210);
  #latency = new Plot(110);
  #angles = element("div.angles");
  #anglePlots = [];
  #waves = element("div.waves");
  #plots = new Map();
  #phasors = element("div.phasors");
  #history = element(
    "div",
    figure("Shift", "in µs, with its uncertainty; the strip shows the state", this.#shift.node),
    figure("Latency", "in µs, from sampling to arrival, by the host's clock", this.#latency.node),
    this.#angles,
  );
  node = element(
    "section.card.stream",
    this.#heading,
    element("div.timing", this.#facts, this.#history),
    this.#waves,
    this.#phasors,
  );

  constructor(words) {
    this.words = words;
  }

  show(stream, detail) {
    const alarms = stream.alarms.map((alarm) =>
      element("li", element("b", alarm), `: ${alarmText(alarm, stream, this.words)}`),
    );
    if (!["not-applicable", "learning", "ready"].includes(stream.holdability)) {
      const hindrance = this.words.holdabilities[stream.holdability];
      alarms.push(element("li", element("b", "could not be held"), `: ${hindrance}`));
    }
    const why = element("span.muted", this.words.causes[stream.cause]);
    const title = element("h2", printable(stream.svId));
    fill(this.#heading, title, stateBadge(stream.state, this.words), why, element("ul.alarms", ...alarms));
    fill(this.#facts, ...facts(stream, this.words));
    this.#history.hidden = !detail?.history;
    if (detail?.history) {
      showShift(this.#shift, detail.history);
      showLatency(this.#latency, detail.history);
      this.#showAngles(stream, detail.history);
    }
    this.#waves.hidden = !detail?.waveforms;
    if (detail?.waveforms) {
      this.#showWaveforms(stream, detail.waveforms);
    } else {
      fill(this.#phasors, element("p.muted", "No waveforms have been recorded for this stream."));
    }
  }

  #showAngles(stream, history) {
    const { angles } = history;
    if (angles.length !== this.#anglePlots.length) {
      this.#anglePlots = angles.map(() => ({ plot: new Plot(110), caption: element("figcaption") }));
      this.#angles.replaceChildren(
        ...this.#anglePlots.map(({ plot, caption }) => element("figure", caption, plot.node)),
      );
    }
    for (const [index, angle] of angles.entries()) {
      const { plot, caption } = this.#anglePlots[index];
      const state = stream.voltageReferences.find((reference) => reference.svId === angle.svId)?.state;
      const note = ` in degrees; ${this.words.references[state] ?? ""}`;
      fill(caption, element("b", `Angle to ${printable(angle.svId)}`), note);
      showAngle(plot, history, angle);
    }
  }

  #showWaveforms(stream, waveforms) {
    const { channels, reference } = labelChannels(stream, waveforms);
    const quantities = [...new Set(channels.map((channel) => channel.quantity))];
    if (quantities.length !== this.#plots.size || quantities.some((quantity) => !this.#plots.has(quantity))) {
      this.#plots = new Map(quantities.map((quantity) => [quantity, new Plot(190)]));
      const note = (quantity) => `in ${quantity.unit} over smpCnt: dashed before, solid after; drag to zoom`;
      this.#waves.replaceChildren(
        ...[...this.#plots].map(([quantity, plot]) => figure(quantity.title, note(quantity), plot.node)),
      );
    }
    for (const [quantity, plot] of this.#plots) {
      showWaveforms(
        plot,
        waveforms,
        channels.filter((channel) => channel.quantity === quantity),
      );
    }
    const note = reference
      ? `at ${unit(fixed(waveforms.hertz, 2), " Hz")}, against ${reference} correction`
      : "need a signal without gaps";
    fill(this.#phasors, phasorDiagram(channels), figure("Phasors", note, phasorTable(channels, waveforms.hertz)));
  }
}
