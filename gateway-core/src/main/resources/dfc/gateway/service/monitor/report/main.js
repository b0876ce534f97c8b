// Shows the report that the page holds, or else asks the gateway once a second.

import { commonClock } from "./common.js";
import { composedStreams } from "./composed.js";
import { element, fill } from "./dom.js";
import { printable, utc } from "./format.js";
import { notices, streamTable, tiles } from "./overview.js";
import { StreamView } from "./stream.js";

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 4000;
/** A report with no more streams than this shows them all in detail, so that it prints whole. */
const PRINTED_STREAMS = 32;

const part = (selector) => document.querySelector(selector);
const { words, report } = JSON.parse(part("#data").textContent);
const views = new Map();

function bySvId(status) {
  return {
    ...status,
    streams: [...status.streams].sort((one, other) => one.svId.localeCompare(other.svId, "en", { numeric: true })),
  };
}

function selectedStream(streams) {
  return streams.find((stream) => location.hash === `#stream-${stream.number}`) ?? streams[0];
}

function showOverview(status, earlier, selected) {
  fill(part("#clock"), status.stampNanos > 0 ? utc(status.stampNanos) : "");
  fill(part("#tiles"), ...tiles(status, earlier));
  fill(part("#notices"), ...notices(status));
  fill(part("#composed"), ...composedStreams(status, words));
  fill(part("#common"), ...commonClock(status, words));
  fill(part("#streams"), streamTable(status, selected, words));
}

function showDetails(streams, details) {
  for (const [number, view] of views) {
    if (!streams.some((stream) => stream.number === number)) {
      view.node.remove();
      views.delete(number);
    }
  }
  for (const stream of streams) {
    if (!views.has(stream.number)) {
      views.set(stream.number, new StreamView(words));
      part("#details").append(views.get(stream.number).node);
    }
    views.get(stream.number).show(stream, details[stream.number]);
  }
}

function showReport() {
  const status = bySvId({ ...report.status, backend: report.backend });
  const whole = status.streams.length <= PRINTED_STREAMS;
  const selected = selectedStream(status.streams);
  document.title = printable(report.title);
  fill(part("#subject"), printable(report.title));
  fill(
    part("footer"),
    `Written by dfc-gateway ${report.version}. States, figures and waveforms are those at the capture's end.`,
  );
  const text = ({ title, lines }) => element("section.card", element("h2", title), element("pre", lines.join("\n")));
  fill(part("#texts"), ...report.texts.filter(({ lines }) => lines.length > 0).map(text));
  showOverview(status, null, whole ? null : selected);
  showDetails(whole ? status.streams : [selected], report.details);
  if (location.hash) {
    views.get(selected?.number)?.node.scrollIntoView();
  }
}

async function ask(path) {
  const response = await fetch(path, { signal: AbortSignal.timeout(PATIENCE_MILLIS) });
  if (!response.ok) {
    throw new Error((await response.text()).trim());
  }
  return response.json();
}

let latest = null;
let previous = null;

async function showLive() {
  try {
    const status = bySvId(await ask("api/status"));
    if (status.stampNanos !== latest?.stampNanos) {
      [previous, latest] = [latest, status];
    }
    const { health, ports, streams } = status;
    const selected = selectedStream(streams);
    const details = selected && { [selected.number]: await ask(`page/stream/${selected.number}`) };
    fill(part("#subject"), printable(`${ports.input} → ${ports.output}`));
    fill(part("#health"), health.healthy ? element("span.badge.synchronised", "healthy") : trouble(health.reason));
    fill(part("footer"), `dfc-gateway ${status.version}. This page only reads; counts run from the gateway's start.`);
    showOverview(status, previous, selected);
    showDetails(selected ? [selected] : [], details);
    part("main").classList.remove("stale");
  } catch (error) {
    // Old figures must not pass for live ones.
    fill(part("#health"), trouble(`no status from the gateway: ${error.message}`));
    part("main").classList.add("stale");
  }
}

function trouble(reason) {
  return element("span.badge.lost", printable(reason));
}

/** A page that nobody sees does not ask, and so costs the gateway nothing. */
async function poll() {
  if (document.hidden) {
    part("main").classList.add("stale");
  } else {
    await showLive();
  }
  setTimeout(poll, POLL_MILLIS);
}

addEventListener("hashchange", report ? showReport : showLive);
if (report) {
  showReport();
} else {
  poll();
}
