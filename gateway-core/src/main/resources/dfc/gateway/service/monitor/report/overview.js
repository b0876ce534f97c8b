// The top of the page: the gateway's own figures, what needs attention, and one row for each stream.

import { element, explained, table } from "./dom.js";
import { alarmText, count, micros, printable, signed, sum, UNKNOWN, unit } from "./format.js";
import { shiftText, stateBadge } from "./stream.js";

function tile(title, value, note, troubled = false) {
  return element(
    troubled ? "div.card.troubled" : "div.card",
    element("span", title),
    element("b", value),
    element("span", note),
  );
}

/** The lowest bucket bound that this share of the durations did not pass. */
function latencyBound(buckets, share) {
  let left = share * sum(buckets.map((bucket) => bucket.count));
  for (const [index, bucket] of buckets.entries()) {
    left -= bucket.count;
    if (bucket.count > 0 && left <= 0) {
      return bucket.boundSeconds === null
        ? `> ${micros(buckets[index - 1].boundSeconds)}`
        : `≤ ${micros(bucket.boundSeconds)}`;
    }
  }
  return UNKNOWN;
}

/** `earlier` is a status of a moment ago, for rates; a report has none, nor a loop or ports. */
export function tiles(status, earlier) {
  const { loop, ports, backend } = status;
  const streams = status.streams.filter((stream) => !stream.outOfService);
  const onTime = streams.filter((stream) => ["synchronised", "holdover"].includes(stream.state)).length;
  const holding = streams.filter((stream) => stream.state === "holdover").length;
  const expected = streams.length + status.absentStreams.length;
  const seconds = earlier ? (status.stampNanos - earlier.stampNanos) / 1e9 : 0;
  const rated = seconds > 0 && status.framesReceived >= earlier.framesReceived;
  const frames = (name) => (rated ? `${count((status[name] - earlier[name]) / seconds)} /s` : count(status[name]));
  const total = (name) => sum([...streams, ...status.composed].map((stream) => stream.counters[name] ?? 0));
  const malformed = sum(Object.values(status.malformed));
  const all = [
    tile("Streams on time", `${onTime} of ${expected}`, `${holding} in holdover`, onTime < expected),
    tile("Frames received", frames("framesReceived"), `${count(malformed)} malformed`),
    tile("Frames published", frames("framesPublished"), `${count(total("samples-flagged"))} samples flagged`),
    tile("Samples lost", count(total("samples-lost")), `${count(total("samples-bridged"))} bridged`),
  ];
  // A report and the demo have no wire to time.
  if (loop?.latency.buckets.some((bucket) => bucket.count > 0)) {
    const { buckets } = loop.latency;
    const dropped = ports.kernelDrops + ports.framesShed + ports.sendFailures;
    all.push(
      tile("Own latency, median", latencyBound(buckets, 0.5), `99.9 %: ${latencyBound(buckets, 0.999)}`),
      tile("Frames dropped here", count(dropped), `${count(loop.stalls)} stalls`, dropped > 0),
    );
  }
  const fallen = backend.active === "software" && backend.configured !== "software";
  const note = backend.configured === "software" ? "no accelerator" : `${count(backend.failovers)} failovers`;
  if (status.card) {
    const { card } = status;
    const speed = card.speedMbps ? `${count(card.speedMbps)} Mbit/s` : UNKNOWN;
    const stamps = card.hardwareStamps ? "hardware stamps" : `stamps up to ${micros(card.interruptDelaySeconds)} late`;
    all.push(explained(tile("Input card", speed, stamps, card.hinders), card.advice));
  }
  return [...all, tile("Backend", backend.active, note, fallen)];
}

export function notices(status) {
  const { backend, card, discarded, loop, reloads } = status;
  const lines = status.absentStreams.map((svId) => `${svId} is configured, but has not been seen.`);
  lines.push(...status.outOfService.map((svId) => `${svId} is out of service: it is no source and no reference.`));
  if (backend.active === "software" && backend.configured !== "software") {
    lines.push(`${backend.configured} is out of use: ${backend.reason}`);
  }
  if (discarded["stream-limit"] > 0) {
    lines.push(`${count(discarded["stream-limit"])} frames of new streams were refused at the limit on streams.`);
  }
  for (const lan of (status.lans ?? []).filter((each) => !each.healthy)) {
    lines.push(`LAN ${lan.lan} of the ${lan.port}, ${lan.name}, is ${lan.up ? "silent" : "down"}.`);
  }
  if (card?.hinders) {
    lines.push(card.advice);
  }
  if (reloads?.lastFailed) {
    lines.push("The last reload was refused, so an older configuration is in force. The log says why.");
  }
  if (loop?.internalErrors > 0) {
    lines.push(`${count(loop.internalErrors)} internal errors. Please report them, with the log.`);
  }
  return lines.map((line) => element("li", printable(line)));
}

function lamp(good, text) {
  return element(good ? "span.lamp.good" : "span.lamp.bad", text);
}

function holdable({ holdability }, words) {
  const open = ["not-applicable", "learning"].includes(holdability);
  const ready = holdability === "ready";
  const node = open ? element("span", UNKNOWN) : lamp(ready, ready ? "yes" : holdability);
  return explained(node, words.holdabilities[holdability]);
}

function streamRow(stream, words) {
  const link = element("a", printable(stream.svId) || "(empty svID)");
  link.href = `#stream-${stream.number}`;
  const alarms = stream.alarms.map((alarm) =>
    explained(element("span.badge.lost", alarm), alarmText(alarm, stream, words)),
  );
  return [
    element("span", link, stream.simulated ? element("span.badge.learning", "simulated") : ""),
    stream.outOfService ? element("span.badge.learning", "out of service") : stateBadge(stream.state, words),
    stream.publishedSvId === null ? element("span.muted", "not published") : printable(stream.publishedSvId),
    shiftText(stream),
    unit(signed(stream.driftPpm, 1), " ppm"),
    micros(stream.latencySeconds),
    micros(stream.holdSeconds),
    stream.rate ? `${stream.rate} Hz` : UNKNOWN,
    count(stream.counters["samples-lost"] ?? 0),
    lamp(stream.syncStatus, stream.syncStatus ? "yes" : "no"),
    lamp(!stream.dataLost, stream.dataLost ? "yes" : "no"),
    holdable(stream, words),
    element("span", ...alarms),
  ];
}

function noStream(status) {
  const refused = Object.entries({ ...status.malformed, ...status.discarded })
    .filter(([cause, frames]) => frames > 0 && cause !== "not-sv")
    .map(([cause, frames]) => `${count(frames)} ${cause}`);
  if (refused.length > 0) {
    return `Sampled values have arrived, but were refused: ${refused.join(", ")}.`;
  }
  return status.framesReceived > 0
    ? "Only lone frames have arrived, and no stream."
    : "No sampled values have arrived. Check the cable, the VLAN and the switch's multicast filter.";
}

export function streamTable(status, selected, words) {
  const { streams } = status;
  if (streams.length === 0) {
    return element("p.muted", noStream(status));
  }
  const headings = [
    "svID",
    "State",
    "Published as",
    ">Shift",
    ">Drift",
    ">Latency",
    ">Hold",
    ">Rate",
    ">Lost",
    "Sync Status",
    "Data Lost",
    "Holdable",
    "Alarms",
  ];
  const node = table(
    headings,
    streams.map((stream) => streamRow(stream, words)),
  );
  node.tBodies[0].rows[streams.indexOf(selected)]?.classList.add("selected");
  return node;
}
