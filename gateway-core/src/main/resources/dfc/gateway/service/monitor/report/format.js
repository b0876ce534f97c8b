// Figures and names as text. A figure that is not known is null.

export const UNKNOWN = "–";

export function fixed(value, digits) {
  if (value === null) {
    return UNKNOWN;
  }
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

export function signed(value, digits) {
  const text = fixed(value, digits);
  return Number(text) > 0 ? `+${text}` : text;
}

export function unit(text, name) {
  return text === UNKNOWN ? text : `${text}${name}`;
}

export function scaled(value, factor) {
  return value === null ? null : value * factor;
}

export function micros(seconds, digits = 0) {
  return unit(fixed(scaled(seconds, 1e6), digits), " µs");
}

/** A bound is rounded up, so that it stays one. */
export function plusMinus(seconds) {
  return seconds === null ? "± ? µs" : `± ${micros(Math.ceil(seconds * 1e8 - 1e-6) / 1e8, 2)}`;
}

export function count(value) {
  return Math.round(value).toLocaleString("en-GB").replaceAll(",", "\u202f");
}

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

export function utc(nanos) {
  const text = new Date(nanos / 1e6).toISOString().replace("T", " ");
  return `${text.slice(0, 19)} UTC`;
}

/** Text from the wire, with what would hide or reorder its neighbours spelt out, as in the terminal. */
export function printable(text) {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    const code = character.codePointAt(0).toString(16).toUpperCase();
    return code.length > 2 ? `\\u${code.padStart(4, "0")}` : `\\x${code.padStart(2, "0")}`;
  });
}

const CURRENT = { title: "Currents", unit: "A", perCount: 0.001 };
const VOLTAGE = { title: "Voltages", unit: "kV", perCount: 0.00001 };
const OTHER = { title: "Channels", unit: "counts", perCount: 1 };
const LIGHT_EDITION = ["IA", "IB", "IC", "IN", "VA", "VB", "VC", "VN"];

/** The wire carries no names or units: they come from the configuration, or for eight channels from 9-2LE. */
export function describeChannel(stream, index) {
  const usual = stream.channels === LIGHT_EDITION.length ? LIGHT_EDITION[index] : `${index}`;
  const name = printable(stream.channelNames[index] ?? usual);
  const scale = stream.publication.scales[index];
  if (scale) {
    const quantity = { A: CURRENT, V: VOLTAGE }[scale.unit] ?? OTHER;
    return { name, quantity, perCount: quantity === VOLTAGE ? scale.perCount / 1000 : scale.perCount };
  }
  const quantity = quantityByName(name);
  return { name, quantity, perCount: quantity.perCount };
}

function quantityByName(name) {
  if (/TCTR|Amp|^I[ABCNL\d]/.test(name) || /^I[abcn]$/.test(name)) {
    return CURRENT;
  }
  return /TVTR|Vol|^[UV][ABCNL\d]/.test(name) || /^[UV][abcn]$/.test(name) ? VOLTAGE : OTHER;
}

/** An alarm in words, with the stream's own values if it has any. */
export function alarmText(alarm, stream, words) {
  return alarm === "unexpected" ? stream.lastRefusal.advice : words.alarms[alarm];
}
