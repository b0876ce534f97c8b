// The composed streams: what each is made of just now, and why.

import { element, table } from "./dom.js";
import { count, micros, printable } from "./format.js";

function channelsText({ firstChannel, channels }) {
  return channels === 1 ? `${firstChannel}` : `${firstChannel} to ${firstChannel + channels - 1}`;
}

function sourceRows(output, words) {
  return output.parts.flatMap((composedPart) =>
    composedPart.terms.flatMap((term, place) =>
      term.sources.map((source, rank) => {
        const excused = ["good", "returning", "out-of-service"].includes(source.state);
        return [
          place === 0 && rank === 0 ? channelsText(composedPart) : "",
          `${rank > 0 ? "else " : place > 0 ? "plus " : ""}${printable(source.svId)}`,
          source.inUse ? element("span.lamp.good", "yes") : element(excused ? "span" : "span.lamp.bad", "no"),
          words.sourceStates[source.state],
        ];
      }),
    ),
  );
}

function composedCard(output, words) {
  const { counters } = output;
  const appId = output.appId.toString(16).toUpperCase().padStart(4, "0");
  const sentences = [
    `It goes to ${output.destination} with APPID 0x${appId}, at ${output.rate} Hz and with smpSynch ${output.smpSynch}.`,
    output.holdSeconds === null ? "" : `Samples wait here for up to ${micros(output.holdSeconds)}.`,
    `Samples published: ${count(counters["samples-published"])}, of which flagged: ${count(counters["samples-flagged"])}.`,
    `Lapses: ${count(counters.lapses)}. Switches: ${count(output.switches)}.`,
  ];
  const alarms = output.alarms.map((alarm) =>
    element("p", element("span.badge.lost", alarm), ` ${words.alarms[alarm]}`),
  );
  return element(
    alarms.length === 0 ? "section.card" : "section.card.troubled",
    element("b", `Composed stream ${printable(output.svId)}`),
    element("p", sentences.join(" ")),
    ...alarms,
    table(["Channels", "Source", "In use", "State"], sourceRows(output, words)),
  );
}

export function composedStreams(status, words) {
  return status.composed.map((output) => composedCard(output, words));
}
