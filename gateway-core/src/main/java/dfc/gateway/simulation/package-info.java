/**
 * Simulated merging units with an analytic truth, and the faults of a real process bus. Times are true seconds from the
 * start of the simulation. Depends on the codec only, so that it cannot share a mistake with the pipeline.
 */
package dfc.gateway.simulation;
