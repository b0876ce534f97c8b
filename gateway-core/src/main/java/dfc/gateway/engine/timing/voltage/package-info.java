/**
 * From the phasors of two streams to a measurement of a unit's clock. Depends on {@code measurement}.
 */
package dfc.gateway.engine.timing.voltage;
