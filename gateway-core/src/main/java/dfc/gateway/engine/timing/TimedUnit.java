package dfc.gateway.engine.timing;

import dfc.gateway.engine.timing.measurement.ClockFields;
import dfc.gateway.engine.timing.measurement.Tenure;

/**
 * What a stream keeps through all its modes.
 *
 * @param said what the unit last said of any clock
 */
record TimedUnit(String svId, int number, Tenure tenure, Run run, ClockFields said) {}
