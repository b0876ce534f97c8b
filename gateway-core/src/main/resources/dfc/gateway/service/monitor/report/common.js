// The common clock: what its base is, what that follows, and where each member stands against it.

import { element, explained, table } from "./dom.js";
import { count, micros, printable, scaled, signed, unit } from "./format.js";

function memberRow(stream, words) {
  return [
    printable(stream.svId),
    explained(element("span", stream.membership), words.memberships[stream.membership]),
    stream.followed ? "yes" : "no",
    unit(signed(scaled(stream.fromBaseSeconds, 1e6), 2), " µs"),
    element(stream.ridesThrough ? "span.lamp.good" : "span.lamp.bad", stream.ridesThrough ? "yes" : "no"),
    count(stream.counters.lapses ?? 0),
  ];
}

/** Nothing, if the gateway has no common clock. */
export function commonClock(status, words) {
  const common = status.commonClock;
  if (!common) {
    return [];
  }
  const members = status.streams.filter((stream) => stream.membership !== "none" && !stream.simulated);
  const identity = common.gmIdentity ? ` and gmIdentity ${common.gmIdentity}` : "";
  const toGo = common.toGoSeconds === 0 ? "" : `, and is ${micros(Math.abs(common.toGoSeconds), 1)} from there`;
  const sentences = [
    `Now ${words.baseStates[common.base]}.`,
    common.smpSynch === 0 ? "" : `The members say smpSynch ${common.smpSynch}${identity}.`,
    `It follows ${words.baseSources[common.follows]}${toGo}.`,
    `${common.placed} of ${common.members} members are on it. Lapses so far: ${count(common.lapses)}.`,
  ];
  const well = ["global", "local"].includes(common.base) && common.placed === common.members;
  return [
    element(
      well ? "section.card" : "section.card.troubled",
      element("b", "Common clock"),
      element("p", sentences.join(" ")),
      table(
        ["Member", "Part", "Followed", ">From the base", "Rides through", ">Lapses"],
        members.map((stream) => memberRow(stream, words)),
      ),
    ),
  ];
}
