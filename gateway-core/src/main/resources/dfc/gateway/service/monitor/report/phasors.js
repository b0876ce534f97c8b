// Phasors before and after, as a diagram and as a table.

import { element, shape, table } from "./dom.js";
import { describeChannel, fixed, scaled, signed, unit } from "./format.js";

const PHASES = ["phase-a", "phase-b", "phase-c", "neutral"];
const RADIUS = 100;

/** Gives each channel its name, quantity and colour, and its angles against the reference: a voltage, if there is one. */
export function labelChannels(stream, waveforms) {
  const seen = new Map();
  const channels = waveforms.channels.map((sides, index) => {
    const { name, quantity, perCount } = describeChannel(stream, index);
    const place = seen.get(quantity) ?? 0;
    seen.set(quantity, place + 1);
    return { ...sides, name, quantity, perCount, colour: PHASES[place % PHASES.length] };
  });
  const candidates = [...channels.filter((channel) => channel.quantity.unit === "kV"), ...channels];
  const side = channels.some((channel) => channel.after.radians !== null) ? "after" : "before";
  const reference = candidates.find((channel) => channel[side].radians !== null);
  for (const channel of channels) {
    channel.beforeDegrees = degreesBetween(channel.before.radians, reference?.[side].radians);
    channel.afterDegrees = degreesBetween(channel.after.radians, reference?.[side].radians);
  }
  return { channels, reference: reference && `${reference.name} ${side}` };
}

function degreesBetween(radians, reference) {
  if (radians === null || reference === null) {
    return null;
  }
  return (Math.atan2(Math.sin(radians - reference), Math.cos(radians - reference)) * 180) / Math.PI;
}

function at(degrees, radius) {
  const radians = (degrees * Math.PI) / 180;
  return { x: radius * Math.cos(radians), y: -radius * Math.sin(radians) };
}

function arrow(channel, side, degrees, length) {
  const head = side === "after" ? [shape("path", { d: `M${length} 0l-8 -3v6z` })] : [];
  const attributes = { class: `arrow ${side} ${channel.colour}`, transform: `rotate(${-degrees})` };
  return shape("g", attributes, shape("line", { x2: length - head.length * 6 }), ...head);
}

/** The largest of each quantity sets its scale. Currents are drawn shorter, to stay clear of their voltages. */
export function phasorDiagram(channels) {
  const parts = [RADIUS, 0.6 * RADIUS].map((r) => shape("circle", { class: "grid", r }));
  for (let degrees = 0; degrees < 360; degrees += 30) {
    const end = at(degrees, RADIUS);
    parts.push(shape("line", { class: "grid", x2: end.x, y2: end.y }));
  }
  for (const channel of channels) {
    const peers = channels.filter((other) => other.quantity === channel.quantity);
    const largest = Math.max(...peers.flatMap((peer) => [peer.before.rms, peer.after.rms]));
    const length = (side) => ((channel.quantity.unit === "A" ? 0.6 : 1) * RADIUS * channel[side].rms) / largest;
    const sides = ["before", "after"].filter((side) => channel[`${side}Degrees`] !== null && length(side) > 8);
    parts.push(...sides.map((side) => arrow(channel, side, channel[`${side}Degrees`], length(side))));
    if (sides.length > 0) {
      const place = at(channel[`${sides.at(-1)}Degrees`], length(sides.at(-1)) + 11);
      parts.push(shape("text", { ...place, class: channel.colour }, channel.name.slice(0, 6)));
    }
  }
  return shape("svg", { viewBox: "-124 -120 248 240", role: "img", "aria-label": "Phasor diagram" }, ...parts);
}

export function phasorTable(channels, hertz) {
  const rms = (channel, side) => unit(fixed(scaled(side.rms, channel.perCount), 2), ` ${channel.quantity.unit}`);
  const rows = channels.map((channel) => {
    const moved = degreesBetween(channel.after.radians, channel.before.radians);
    const { before, after } = channel;
    return [
      element(`b.${channel.colour}`, channel.name),
      rms(channel, before),
      rms(channel, after),
      unit(fixed(channel.beforeDegrees, 2), "°"),
      unit(fixed(channel.afterDegrees, 2), "°"),
      unit(signed(hertz === null ? null : scaled(moved, 1e6 / 360 / hertz), 1), " µs"),
      before.quality === after.quality ? after.quality : `${before.quality || "none"} → ${after.quality || "none"}`,
    ];
  });
  return table(["Channel", ">RMS before", ">after", ">Angle before", ">after", ">Moved by", "Quality"], rows);
}
