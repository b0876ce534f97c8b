/**
 * From the stamps of frames to a measurement of a unit's clock, for each LAN by itself. Depends on {@code
 * measurement}.
 */
package dfc.gateway.engine.timing.arrivals;
