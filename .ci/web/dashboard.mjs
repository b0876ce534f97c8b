// Grafana publishes its schema as TypeScript types. So the dashboard is written out as a literal of those types, and
// the compiler refuses any key or value that Grafana does not know.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const PANELS = { stat: "Stat", timeseries: "TimeSeries", "state-timeline": "StateTimeline" };

const dashboard = JSON.parse(readFileSync("../../deploy/grafana/provisioning/dashboards/dfc-gateway.json", "utf8"));
const literal = (value) => JSON.stringify(value, null, 1);
const lines = [
  'import type { Dashboard } from "@grafana/schema";',
  // JSON holds an enum's value, and TypeScript would want its name.
  `type Json<T> = T extends string ? \`\${T}\` : T extends object ? { [K in keyof T]: Json<T[K]> } : T;`,
  `export const dashboard: Json<Dashboard> = ${literal(dashboard)};`,
];
for (const panel of dashboard.panels.filter((panel) => panel.type !== "row")) {
  const name = PANELS[panel.type];
  const module = `@grafana/schema/dist/esm/raw/composable/${name.toLowerCase()}/panelcfg/x/${name}PanelCfg_types.gen`;
  lines.push(`export const panel${panel.id}: Partial<Json<import("${module}").Options>> = ${literal(panel.options)};`);
}

mkdirSync("target", { recursive: true });
writeFileSync("target/dashboard.ts", lines.join("\n"));
const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "preserve"];
process.exitCode = spawnSync("tsc", [...flags, "target/dashboard.ts"], { stdio: "inherit" }).status ?? 1;
