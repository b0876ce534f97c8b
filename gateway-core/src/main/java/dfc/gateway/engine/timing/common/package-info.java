/**
 * The common clock: which members keep the time, what the others are measured against, and the base on which all are
 * published. Each member is measured by its own {@code Holdover}. Depends on {@code clock} and the packages below that.
 */
package dfc.gateway.engine.timing.common;
