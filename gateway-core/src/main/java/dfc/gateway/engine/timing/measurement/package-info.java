/**
 * What every way of measuring a clock is made of: a filter, a track, a history, and the tenure to which they belong.
 * In all of timing, hostSeconds are read from the host's clock, and unitSeconds are a sample's index over its rate.
 * Depends on the settings and the status only.
 */
package dfc.gateway.engine.timing.measurement;
