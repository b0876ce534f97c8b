/**
 * From the measurements to a stream's shift, and to whether it may name its clock. Depends on {@code arrivals} and
 * {@code voltage}.
 */
package dfc.gateway.engine.timing.clock;
